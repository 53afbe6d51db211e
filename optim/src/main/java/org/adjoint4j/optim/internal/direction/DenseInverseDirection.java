package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.matrix.SecantUpdate;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The direction −Hg, with a full inverse Hessian H. It starts as (y·s / y·y) I: Gilbert and Lemaréchal (1989), §2.5. */
public final class DenseInverseDirection extends Direction {
    private final SecantUpdate update;
    private final DenseHessian inverse;
    private final double[] s;
    private final double[] y;

    private DenseInverseDirection(Run run, SecantUpdate update) {
        super(run);
        this.update = update;
        inverse = new DenseHessian(run.size());
        s = new double[run.size()];
        y = new double[run.size()];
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
        if (!informed) {
            return steepestDescent();
        }
        inverse.times(run.current().g(), direction);
        Vectors.scale(direction, -1, direction);
        return new Proposal(new Line(run, direction), 1);
    }

    private void learn() {
        run.iterate().secant().write(s, y);
        double sy = Vectors.dot(s, y);
        if (sy > 1e-15 * Vectors.norm(s) * Vectors.norm(y)) {
            if (!informed) {
                inverse.setIdentity(sy / Vectors.dot(y, y));
                informed = true;
            }
            update.apply(inverse, y, s);
        }
    }
}
