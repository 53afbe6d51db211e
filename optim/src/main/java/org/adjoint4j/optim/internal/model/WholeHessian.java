package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.matrix.StoredHessian;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Run;
import org.jspecify.annotations.Nullable;

/**
 * The true Hessian with all its entries, taken once at each point: from a few products if it is sparse, and otherwise
 * from n. It outlives one step that is too short to change it.
 */
public final class WholeHessian implements HessianSource {
    /** The matrix, a scaled copy and its factors. */
    public static final int DENSE_MATRICES = 3;

    private final Run run;
    private final ColouredHessian coloured;
    private @Nullable DenseHessian dense;
    private @Nullable StoredHessian matrix;
    private long takenAt = Long.MIN_VALUE;
    private long validAt = Long.MIN_VALUE;

    public WholeHessian(Run run) {
        this.run = run;
        coloured = new ColouredHessian(run);
    }

    /** Refuses a number of variables for which a method's dense matrices cannot fit. */
    public static void requireRoom(String method, int matrices, int size, Oracle oracle) {
        double heap = (double) oracle.budget().heap().bytes();
        double needed = 8.0 * matrices * size * size;
        if (size > DenseHessian.LARGEST || needed > 0.7 * heap) {
            throw new IllegalArgumentException(Text.format(
                    "%s holds dense matrices, which for %d variables need %.3g GB of memory; it can use 70%% of the"
                            + " heap's %.3g GB, for at most %d variables. Use lbfgs, newton-cg or trust-cg, whose"
                            + " memory grows only as n",
                    method, size, needed / 1e9, heap / 1e9, DenseHessian.LARGEST));
        }
    }

    @Override
    public StoredHessian hessian() {
        long iteration = run.budget().iterations();
        boolean valid = validAt == iteration
                || (takenAt == iteration - 1 && run.iterate().sizes().isStepWithin(1e-8));
        if (matrix == null || !valid) {
            StoredHessian sparse = coloured.readToFactor();
            matrix = sparse != null ? sparse : readDense();
            takenAt = iteration;
        }
        validAt = iteration;
        return matrix;
    }

    private DenseHessian readDense() {
        if (dense == null) {
            requireRoom("this Hessian is not sparse, so the solver", DENSE_MATRICES, run.size(), run.oracle());
            dense = new DenseHessian(run.size());
        }
        dense.read(coloured.products);
        return dense;
    }

    public double accuracy() {
        return coloured.products.accuracy();
    }
}
