package org.adjoint4j.commonsmath;

import org.adjoint4j.Objective;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/** r·r for the weighted residuals r = target − model. Its gradient is −2 Jᵀr, for the model's weighted Jacobian J. */
record SumOfSquares(LeastSquaresProblem problem) implements Objective {
    @Override
    public double value(double[] x) {
        RealVector residuals = at(x).getResiduals();
        return residuals.dotProduct(residuals);
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        LeastSquaresProblem.Evaluation there = at(x);
        RealVector residuals = there.getResiduals();
        GivenGradient.copyGradient(
                there.getJacobian().preMultiply(residuals).mapMultiply(-2).toArray(), x, gradient);
        return residuals.dotProduct(residuals);
    }

    private LeastSquaresProblem.Evaluation at(double[] x) {
        LeastSquaresProblem.Evaluation there = problem.evaluate(new ArrayRealVector(x));
        double[] point = there.getPoint().toArray();
        for (int i = 0; i < x.length; i++) {
            if (point[i] != x[i] && !Double.isNaN(x[i])) {
                // The Jacobian would be that at the new point, and not the derivative of what is minimized.
                throw new IllegalArgumentException("the problem's parameter validator moved x[" + i + "] from " + x[i]
                        + " to " + point[i] + "; leave it out, and give the minimizer bounds instead");
            }
        }
        return there;
    }
}
