package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.run.Run;
import org.jspecify.annotations.Nullable;

/**
 * The true Hessian for a method that needs only its products. Once the products at a point have cost as much as all the
 * entries of a sparse Hessian would, or those at the point before did, it reads the entries.
 */
public final class CheapestHessian implements HessianSource {
    private final Run run;
    private final ColouredHessian coloured;
    private @Nullable Hessian entries;
    private long iteration = -1;
    private long asked;
    private long askedBefore;

    public CheapestHessian(Run run) {
        this.run = run;
        coloured = new ColouredHessian(run);
    }

    @Override
    public Hessian hessian() {
        if (iteration != run.budget().iterations()) {
            iteration = run.budget().iterations();
            entries = null;
            askedBefore = asked;
            asked = 0;
        }
        return this::times;
    }

    private void times(double[] v, double[] product) {
        long expected = Math.max(++asked, askedBefore);
        if (entries == null && expected > coloured.cost()) {
            entries = coloured.read((double) expected);
        }
        if (entries == null) {
            coloured.products.times(v, product);
        } else {
            run.budget().requireTime();
            entries.times(v, product);
        }
    }
}
