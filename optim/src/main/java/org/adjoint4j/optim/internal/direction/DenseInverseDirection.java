package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.model.DenseHessian;
import org.adjoint4j.optim.internal.model.SecantUpdate;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The direction −Hg, with a full inverse Hessian H. It starts as (y·s / y·y) I: Gilbert and Lemaréchal (1989), §2.5. */
public final class DenseInverseDirection implements Direction {
    private final Run run;
    private final SecantUpdate update;
    private final DenseHessian inverse;
    private final double[] s;
    private final double[] y;
    private final double[] direction;
    private boolean started;

    private DenseInverseDirection(Run run, SecantUpdate update) {
        this.run = run;
        this.update = update;
        inverse = new DenseHessian(run.size());
        s = new double[run.size()];
        y = new double[run.size()];
        direction = new double[run.size()];
    }

    // BFGS and DFP are dual: each updates the inverse as the other updates the Hessian, with s and y exchanged.

    public static Direction bfgs(Run run) {
        return new DenseInverseDirection(run, SecantUpdate.DFP);
    }

    public static Direction dfp(Run run) {
        return new DenseInverseDirection(run, SecantUpdate.BFGS);
    }

    @Override
    public Proposal propose(boolean stepped) {
        if (stepped) {
            learn();
        }
        double[] g = run.current().g();
        if (started) {
            inverse.times(g, direction);
        }
        Vectors.scale(direction, -1, started ? direction : g);
        Line line = new Line(run, direction);
        return new Proposal(line, started ? 1 : run.firstStep(direction, line.slope()));
    }

    private void learn() {
        new Secant(run).write(s, y);
        double sy = Vectors.dot(s, y);
        if (sy > 1e-15 * Vectors.norm(s) * Vectors.norm(y)) {
            if (!started) {
                inverse.setIdentity(sy / Vectors.dot(y, y));
                started = true;
            }
            update.apply(inverse, y, s);
        }
    }

    @Override
    public boolean restart() {
        boolean hadMatrix = started;
        started = false;
        return hadMatrix;
    }
}
