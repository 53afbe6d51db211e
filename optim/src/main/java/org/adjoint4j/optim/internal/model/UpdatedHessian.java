package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.matrix.SecantUpdate;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A dense Hessian learnt from gradients, by an update that may leave it indefinite. Rejected steps teach it too. */
public final class UpdatedHessian implements HessianSource {
    private final Run run;
    private final SecantUpdate update;
    private final DenseHessian matrix;
    private final double[] s;
    private final double[] y;
    private boolean started;

    public UpdatedHessian(Run run, SecantUpdate update) {
        this.run = run;
        this.update = update;
        matrix = new DenseHessian(run.size());
        s = new double[run.size()];
        y = new double[run.size()];
    }

    @Override
    public Hessian hessian() {
        return matrix;
    }

    @Override
    public void learn() {
        run.iterate().secant().write(s, y);
        if (!started) {
            double scale = Vectors.norm(y) / Vectors.norm(s);
            matrix.setIdentity(scale);
            started = scale > 0;
        }
        update.apply(matrix, s, y);
    }

    @Override
    public boolean restart() {
        boolean hadLearnt = started;
        matrix.setIdentity(0);
        started = false;
        return hadLearnt;
    }
}
