package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;

/** The true Hessian with all its entries, from n products, taken once at each point. It outlives one step that is too short to change it. */
public final class WholeHessian implements Curvature {
    private final Run run;
    private final Products products;
    private final DenseHessian matrix;
    private long takenAt = Long.MIN_VALUE;
    private long validAt = Long.MIN_VALUE;

    public WholeHessian(Run run) {
        this.run = run;
        products = new Products(run);
        matrix = new DenseHessian(run.size());
    }

    @Override
    public DenseHessian hessian() {
        if (validAt != run.iterations()
                && !(takenAt == run.iterations() - 1 && run.sizes().within(1e-8, run.current(), run.previous()))) {
            matrix.read(products::times);
            takenAt = run.iterations();
        }
        validAt = run.iterations();
        return matrix;
    }

    public double accuracy() {
        return products.accuracy();
    }
}
