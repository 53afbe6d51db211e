package org.adjoint4j.commonsmath;

import org.adjoint4j.Objective;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;

/** A function and its gradient as one objective. Either may write to its argument, so each gets a copy. */
record GivenGradient(MultivariateFunction f, MultivariateVectorFunction slopes) implements Objective {
    @Override
    public double value(double[] x) {
        return f.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double value = value(x);
        copyGradient(slopes.value(x.clone()), x, gradient);
        return value;
    }

    static void copyGradient(double[] given, double[] x, double[] gradient) {
        if (given.length != x.length || gradient.length != x.length) {
            throw new IllegalArgumentException("x has length " + x.length + ", but the gradient has length "
                    + (given.length != x.length ? given : gradient).length);
        }
        System.arraycopy(given, 0, gradient, 0, x.length);
    }
}
