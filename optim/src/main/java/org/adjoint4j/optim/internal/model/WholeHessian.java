package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;

/** The true Hessian with all its entries, from n products, taken once at each point. */
public final class WholeHessian implements Curvature {
    private final Run run;
    private final Products products;
    private final DenseHessian matrix;
    private long takenAt = -1;

    public WholeHessian(Run run) {
        this.run = run;
        products = new Products(run);
        matrix = new DenseHessian(run.size());
    }

    @Override
    public DenseHessian hessian() {
        if (takenAt != run.iterations()) {
            matrix.read(products::times);
            takenAt = run.iterations();
        }
        return matrix;
    }

    public double accuracy() {
        return products.accuracy();
    }
}
