package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/** One point's powers are stored, since a second chain of products would cost as much as the function. */
final class PolynomialFitAdjoint implements ManualAdjoint {
    private final int n;
    private final double[] powers;

    PolynomialFitAdjoint(int n, int coefficients) {
        this.n = n;
        powers = new double[coefficients];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        double sum = 0;
        for (int i = 0; i < n; i++) {
            double t = -1 + 2.0 * i / (n - 1);
            double residual = Math.signum(t);
            double power = 1;
            for (int j = 0; j < x.length; j++) {
                powers[j] = power;
                residual -= x[j] * power;
                power *= t;
            }
            sum += residual * residual;
            Kernels.addMultiple(-residual, powers, gradient);
        }
        return 0.5 * sum;
    }
}
