package org.adjoint4j.benchmarks.workloads;

/** The chained Rosenbrock function: Σ 100 (x[i+1] − x[i]²)² + (1 − x[i])². */
public final class Rosenbrock {
    private Rosenbrock() {}

    /** Returns the problem in {@code n} variables. */
    public static Problem problem(int n) {
        return new Problem(Rosenbrock::rosenbrock, new Samples(2).uniform(n, -1.2, 1));
    }

    static double rosenbrock(double[] x) {
        double f = 0;
        for (int i = 0; i + 1 < x.length; i++) {
            double valley = x[i + 1] - x[i] * x[i];
            double offset = 1 - x[i];
            f += 100 * valley * valley + offset * offset;
        }
        return f;
    }
}
