package org.adjoint4j.benchmarks.workloads;

/**
 * GradBench's {@code ode}: the last component at t = 2 of y₀′ = x₀, yᵢ′ = xᵢ yᵢ₋₁, y(0) = 0, by the classical
 * Runge-Kutta method.
 */
public final class RungeKutta {
    private RungeKutta() {}

    static Problem problem(int n, int steps) {
        // The solution is Π 2xᵢ/(i + 1). With each factor near 1, neither it nor its gradient underflows.
        double[] point = new Samples(8).uniform(n, 0.9, 1.1);
        for (int i = 0; i < n; i++) {
            point[i] *= (i + 1) / 2.0;
        }
        return new Problem(x -> lastComponent(x, steps), point, Data.NONE.with("steps", steps));
    }

    public static double lastComponent(double[] x, int steps) {
        return solution(x, steps)[x.length - 1];
    }

    public static double[] solution(double[] x, int steps) {
        int n = x.length;
        double h = 2.0 / steps;
        double[] y = new double[n];
        double[] trial = new double[n];
        double[] k1 = new double[n];
        double[] k2 = new double[n];
        double[] k3 = new double[n];
        double[] k4 = new double[n];
        for (int step = 0; step < steps; step++) {
            slope(x, y, k1);
            move(y, h / 2, k1, trial);
            slope(x, trial, k2);
            move(y, h / 2, k2, trial);
            slope(x, trial, k3);
            move(y, h, k3, trial);
            slope(x, trial, k4);
            for (int i = 0; i < n; i++) {
                y[i] += h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
            }
        }
        return y;
    }

    private static void slope(double[] x, double[] y, double[] slope) {
        slope[0] = x[0];
        for (int i = 1; i < x.length; i++) {
            slope[i] = x[i] * y[i - 1];
        }
    }

    private static void move(double[] from, double time, double[] slope, double[] to) {
        for (int i = 0; i < from.length; i++) {
            to[i] = from[i] + time * slope[i];
        }
    }
}
