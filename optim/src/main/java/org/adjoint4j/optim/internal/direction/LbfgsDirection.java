package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;

/** The L-BFGS direction −Hg. */
public final class LbfgsDirection implements Direction {
    private final Run run;
    private final LimitedMemoryMatrix matrix;
    private final double[] direction;

    public LbfgsDirection(Run run, int memory, Scaling scaling) {
        this.run = run;
        matrix = new LimitedMemoryMatrix(run.size(), memory, scaling);
        direction = new double[run.size()];
    }

    @Override
    public Proposal propose(boolean stepped) {
        double[] g = run.current().g();
        double slope =
                stepped ? matrix.addAndDescend(new Secant(run), g, direction) : matrix.multiply(-1, g, direction);
        return new Proposal(new Line(run, direction, slope), matrix.pairs() > 0 ? 1 : run.firstStep(direction, slope));
    }

    @Override
    public boolean restart() {
        boolean hadPairs = matrix.pairs() > 0;
        matrix.clear();
        return hadPairs;
    }
}
