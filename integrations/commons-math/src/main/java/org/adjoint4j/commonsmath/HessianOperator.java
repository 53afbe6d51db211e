package org.adjoint4j.commonsmath;

import org.adjoint4j.Objective;
import org.apache.commons.math3.exception.DimensionMismatchException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;

/** An objective's Hessian at one point, by its products. */
final class HessianOperator extends RealLinearOperator {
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
            throw new DimensionMismatchException(v.getDimension(), x.length);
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
