package org.adjoint4j;

import java.util.Arrays;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.OwnProducts;

/** A function with its gradient. Implement it to give a solver a gradient of your own. */
public interface Objective {
    /** Returns the value at {@code x}. */
    double value(double[] x);

    /** Returns the value at {@code x} and overwrites {@code gradient}, which is as long as {@code x}. */
    double valueAndGradient(double[] x, double[] gradient);

    /** Returns the gradient at {@code x} in a new array. */
    default double[] gradient(double[] x) {
        double[] gradient = new double[x.length];
        valueAndGradient(x, gradient);
        return gradient;
    }

    /**
     * Overwrites {@code product} with the Hessian at {@code x} times {@code v}. The default is a central difference
     * of two gradients, good to about ten digits.
     *
     * <p>Solvers never use the default: they difference the gradient themselves, counted and within their bounds. If an
     * override hands a solver's request on to the default, as a wrapper does, that call is cut short by an exception
     * which the solver catches, and the solver asks no more.
     */
    default void hessianVectorProduct(double[] x, double[] v, double[] product) {
        OwnProducts.refuseIfAskedBySolver();
        Arguments.requireSameLength("x", x, "v", v);
        Arguments.requireSameLength("x", x, "product", product);
        double largestX = 0;
        double largestV = 0;
        for (int i = 0; i < x.length; i++) {
            largestV = Math.max(largestV, Math.abs(v[i]));
            largestX = v[i] == 0 ? largestX : Math.max(largestX, Math.abs(x[i]));
        }
        if (largestV == 0) {
            Arrays.fill(product, 0);
            return;
        }
        // The cube root of the rounding unit balances truncation, O(h²), against rounding, O(ε/h).
        double step = Math.cbrt(Math.ulp(1.0)) * Math.max(1, largestX);
        double[] ahead = new double[x.length];
        double[] behind = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            ahead[i] = x[i] + step * (v[i] / largestV);
            behind[i] = x[i] - step * (v[i] / largestV);
        }
        double[] gradientAhead = gradient(ahead).clone();
        double[] gradientBehind = gradient(behind);
        for (int i = 0; i < x.length; i++) {
            product[i] = (gradientAhead[i] - gradientBehind[i]) / (2 * step) * largestV;
        }
    }
}
