package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.direction.LimitedMemoryMatrix.Pair;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The L-BFGS direction −Hg, from plain pairs or from their {@link Refinement}. */
public final class LbfgsDirection extends LimitedMemoryDirection {
    private final boolean refines;
    private @Nullable Line line;

    // The step along the last line, and the slopes at its ends.
    private double step;
    private double firstSlope;
    private double lastSlope;

    public LbfgsDirection(Run run, int memory, Scaling scaling) {
        super(run, memory, scaling);
        refines = scaling.isOwn();
    }

    @Override
    public Proposal propose(boolean stepped) {
        double[] g = run.current().g();
        double slope = stepped ? matrix.addAndDescend(newPair(), g, direction) : matrix.multiply(-1, g, direction);
        line = new Line(run, direction, slope);
        return along(line);
    }

    private Pair newPair() {
        Pair plain = run.iterate().secant()::write;
        return refines ? Refinement.of(plain, measure(), run, matrix) : plain;
    }

    /** Takes one product of long vectors. The rest follows from s = −step · Hg and the secant equation Hy₋ = s₋. */
    private Refinement.Measures measure() {
        readLine();
        double before = matrix.newestProjection();
        double after = matrix.keepsNewest()
                ? Vectors.dot(matrix.newestS(), run.current().g())
                : before;
        return new Refinement.Measures(
                step * (lastSlope - firstSlope), step * lastSlope, -step * before, after - before);
    }

    /** A resumed run has no line yet, and keeps the saved figures. */
    private void readLine() {
        if (line != null) {
            Trial end = line.latest();
            step = end.step();
            firstSlope = line.slope();
            lastSlope = end.slope();
        }
    }

    @Override
    public void exchange(Fields fields) {
        readLine();
        step = fields.number("line.step", step);
        firstSlope = fields.number("line.firstSlope", firstSlope);
        lastSlope = fields.number("line.lastSlope", lastSlope);
        super.exchange(fields);
    }
}
