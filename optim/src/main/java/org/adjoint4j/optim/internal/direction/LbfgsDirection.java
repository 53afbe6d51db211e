package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.direction.LimitedMemoryMatrix.Pair;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The L-BFGS direction −Hg, from plain pairs or from their {@link Refinement}. */
public final class LbfgsDirection implements Direction {
    private final Run run;
    private final LimitedMemoryMatrix matrix;
    private final double[] direction;
    private final boolean refines;
    private @Nullable Line line;

    public LbfgsDirection(Run run, int memory, Scaling scaling, boolean refines) {
        this.run = run;
        this.refines = refines;
        matrix = LimitedMemoryMatrix.of(run, memory, scaling);
        direction = new double[run.size()];
    }

    @Override
    public Proposal propose(boolean stepped) {
        double[] g = run.current().g();
        double slope = stepped ? matrix.addAndDescend(newPair(), g, direction) : matrix.multiply(-1, g, direction);
        line = new Line(run, direction, slope);
        return new Proposal(line, matrix.firstStep(run, direction, slope));
    }

    private Pair newPair() {
        Pair plain = new Secant(run)::write;
        return refines && line != null ? Refinement.of(plain, measure(line), run, matrix) : plain;
    }

    /** Takes one product of long vectors. The rest follows from s = −step · Hg and the secant equation Hy₋ = s₋. */
    private Refinement.Measures measure(Line followed) {
        Trial end = followed.latest();
        double before = matrix.newestProjection();
        double after = matrix.keepsNewest()
                ? Vectors.dot(matrix.newestS(), run.current().g())
                : before;
        return new Refinement.Measures(
                end.step() * (end.slope() - followed.slope()),
                end.step() * end.slope(),
                -end.step() * before,
                after - before);
    }

    @Override
    public boolean restart() {
        boolean hadPairs = matrix.pairs() > 0;
        matrix.clear();
        return hadPairs;
    }
}
