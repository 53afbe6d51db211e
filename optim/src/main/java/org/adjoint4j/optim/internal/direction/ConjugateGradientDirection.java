package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Nonlinear conjugate gradients. It restarts from −g when the direction is not downhill, and after 6n steps.
 * Fletcher-Reeves, which alone does not recover from a poor step, also restarts by Powell's test.
 */
public final class ConjugateGradientDirection extends Direction {
    private final Beta formula;
    private final double[] y;
    private long sinceRestart;

    public ConjugateGradientDirection(Run run, Beta formula) {
        super(run);
        this.formula = formula;
        y = new double[run.size()];
    }

    @Override
    public Proposal propose(boolean stepped) {
        double[] g = run.current().g();
        if (!stepped || !conjugate(g)) {
            Vectors.scale(direction, -1, g);
            sinceRestart = 0;
        }
        informed = stepped;
        Line line = new Line(run, direction);
        double step = stepped ? run.iterate().secant().stepOfEqualPromise(direction, line.slope()) : line.firstStep();
        return new Proposal(line, step, true, null);
    }

    private boolean conjugate(double[] g) {
        if (++sinceRestart >= 6L * g.length
                || (formula == Beta.FLETCHER_REEVES && run.iterate().secant().lostOrthogonality())) {
            return false;
        }
        double[] oldG = run.iterate().previous().g();
        Vectors.add(y, g, -1, oldG);
        Vectors.scale(direction, formula.of(g, oldG, y, direction), direction);
        Vectors.add(direction, direction, -1, g);
        double slope = Vectors.dot(g, direction);
        return slope < -1e-3 * Vectors.dot(g, g) && Double.isFinite(slope);
    }
}
