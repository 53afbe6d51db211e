package org.adjoint4j.hipparchus;

import org.adjoint4j.Objective;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.hipparchus.util.MathUtils;

/** A function that states its own gradient and Hessian, as an objective. */
record GivenHessian(TwiceDifferentiableFunction f) implements Objective {
    @Override
    public double value(double[] x) {
        return f.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double value = value(x);
        GivenGradient.copyGradient(f.gradient(x.clone()).toArray(), x, gradient);
        return value;
    }

    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        double[] given = f.hessian(x.clone()).operate(v);
        MathUtils.checkDimension(given.length, product.length);
        System.arraycopy(given, 0, product, 0, given.length);
    }
}
