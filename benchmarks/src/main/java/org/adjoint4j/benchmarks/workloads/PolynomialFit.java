package org.adjoint4j.benchmarks.workloads;

/** GradBench's {@code llsq}: half the squared error of a polynomial against sign(t), at n points across [−1, 1]. */
public final class PolynomialFit {
    private PolynomialFit() {}

    static Problem problem(int n, int coefficients) {
        return new Problem(
                x -> squaredError(x, n), new Samples(9).uniform(coefficients, -1, 1), Data.NONE.with("n", n));
    }

    public static double squaredError(double[] x, int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            double t = -1 + 2.0 * i / (n - 1);
            double residual = Math.signum(t);
            double power = 1;
            for (double coefficient : x) {
                residual -= coefficient * power;
                power *= t;
            }
            sum += residual * residual;
        }
        return 0.5 * sum;
    }
}
