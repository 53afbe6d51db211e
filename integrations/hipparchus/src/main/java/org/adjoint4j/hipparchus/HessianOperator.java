package org.adjoint4j.hipparchus;

import org.adjoint4j.Objective;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealLinearOperator;
import org.hipparchus.linear.RealVector;

/** An objective's Hessian at one point, by its products. */
final class HessianOperator implements RealLinearOperator {
    private final Objective f;
    private final double[] x;

    HessianOperator(Objective f, double[] x) {
        this.f = f;
        this.x = x;
    }

    @Override
    public int getRowDimension() {
        return x.length;
    }

    @Override
    public int getColumnDimension() {
        return x.length;
    }

    @Override
    public RealVector operate(RealVector v) {
        if (v.getDimension() != x.length) {
            throw new MathIllegalArgumentException(
                    LocalizedCoreFormats.DIMENSIONS_MISMATCH, v.getDimension(), x.length);
        }
        double[] product = new double[x.length];
        f.hessianVectorProduct(x.clone(), v.toArray(), product);
        return new ArrayRealVector(product, false);
    }

    @Override
    public RealVector operateTranspose(RealVector v) {
        return operate(v);
    }

    @Override
    public boolean isTransposable() {
        return true;
    }
}
