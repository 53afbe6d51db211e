package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.sparse.ColouredHessian;
import org.jspecify.annotations.Nullable;

/**
 * The true Hessian with all its entries, taken once at each point: from a few products if it is sparse, and otherwise
 * from n. It outlives one step that is too short to change it.
 */
public final class WholeHessian implements Curvature {
    /** The matrix, a scaled copy and its factors. */
    public static final int DENSE_MATRICES = 3;

    private final Run run;
    private final Products products;
    private final ColouredHessian coloured;
    private @Nullable DenseHessian dense;
    private @Nullable StoredHessian matrix;
    private long takenAt = Long.MIN_VALUE;
    private long validAt = Long.MIN_VALUE;

    public WholeHessian(Run run) {
        this.run = run;
        products = new Products(run);
        coloured = new ColouredHessian(run, products);
    }

    @Override
    public StoredHessian hessian() {
        boolean valid = validAt == run.iterations()
                || (takenAt == run.iterations() - 1 && run.sizes().within(1e-8, run.current(), run.previous()));
        if (matrix == null || !valid) {
            StoredHessian sparse = coloured.readToFactor();
            matrix = sparse != null ? sparse : readDense();
            takenAt = run.iterations();
        }
        validAt = run.iterations();
        return matrix;
    }

    private DenseHessian readDense() {
        if (dense == null) {
            DenseHessian.requireRoom("this Hessian is not sparse, so the solver", DENSE_MATRICES, run.size());
            dense = new DenseHessian(run.size());
        }
        dense.read(products::times);
        return dense;
    }

    public double accuracy() {
        return products.accuracy();
    }
}
