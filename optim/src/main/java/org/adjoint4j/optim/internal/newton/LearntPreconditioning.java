package org.adjoint4j.optim.internal.newton;

import java.util.Arrays;
import org.adjoint4j.optim.internal.direction.LimitedMemoryMatrix;
import org.adjoint4j.optim.internal.direction.Scaling;
import org.adjoint4j.optim.internal.run.Run;

/**
 * An L-BFGS matrix made of the products (v, Hv) of earlier Newton systems and of the steps taken, after Morales and
 * Nocedal (2000), or only its diagonal initial matrix, after Nash (1985). Neither costs a product of its own.
 */
public final class LearntPreconditioning implements Preconditioning {
    private final Run run;
    private final boolean diagonalOnly;
    private final LimitedMemoryMatrix inUse;
    private final LimitedMemoryMatrix learning;

    private LearntPreconditioning(Run run, int pairs, Scaling scaling, boolean diagonalOnly) {
        this.run = run;
        this.diagonalOnly = diagonalOnly;
        inUse = new LimitedMemoryMatrix(run.size(), pairs, scaling);
        learning = new LimitedMemoryMatrix(run.size(), pairs, scaling);
    }

    public static Preconditioning diagonal(Run run) {
        return new LearntPreconditioning(run, 1, Scaling.RESCALED_DIRECT_BFGS, true);
    }

    public static Preconditioning pairs(Run run, int pairs) {
        return new LearntPreconditioning(run, pairs, Scaling.ADAPTIVE, false);
    }

    @Override
    public void times(double[] r, double[] z) {
        if (diagonalOnly && inUse.pairs() > 0) {
            Arrays.setAll(z, i -> inUse.initialEntry(i) * r[i]);
        } else {
            inUse.multiply(1, r, z);
        }
    }

    @Override
    public void observe(double[] v, double[] product) {
        learning.add((s, y, from, to) -> {
            System.arraycopy(v, from, s, from, to - from);
            System.arraycopy(product, from, y, from, to - from);
        });
    }

    @Override
    public void prepare(boolean stepped) {
        if (stepped) {
            learning.add(run.iterate().secant()::write);
        }
        inUse.copyFrom(learning);
    }

    @Override
    public void restart() {
        learning.clear();
    }
}
