package org.adjoint4j.hipparchus;

import org.adjoint4j.Objective;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.hipparchus.util.MathUtils;

/** An objective in the form that the SQP optimizers take. */
final class SecondOrder extends TwiceDifferentiableFunction {
    private final Objective f;
    private final int size;

    SecondOrder(Objective f, int size) {
        this.f = f;
        this.size = size;
    }

    @Override
    public int dim() {
        return size;
    }

    @Override
    public double value(RealVector x) {
        return f.value(checked(x));
    }

    @Override
    public RealVector gradient(RealVector x) {
        return new ArrayRealVector(f.gradient(checked(x)));
    }

    @Override
    public RealMatrix hessian(RealVector x) {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            f.hessianVectorProduct(checked(x), unit, matrix[i]);
            // The two triangles round differently, and Hipparchus's Cholesky decomposition insists on symmetry.
            for (int j = 0; j < i; j++) {
                matrix[i][j] = 0.5 * matrix[i][j] + 0.5 * matrix[j][i];
                matrix[j][i] = matrix[i][j];
            }
        }
        return new Array2DRowRealMatrix(matrix, false);
    }

    private double[] checked(RealVector x) {
        MathUtils.checkDimension(x.getDimension(), size);
        return x.toArray();
    }
}
