package org.adjoint4j.benchmarks.workloads;

/** GradBench's {@code lse}: log Σ exp x[i], shifted by the largest entry so that it cannot overflow. */
public final class LogSumExp {
    private LogSumExp() {}

    static Problem problem(int n) {
        return new Problem(LogSumExp::of, new Samples(10).uniform(n, 0, 1));
    }

    public static double of(double[] x) {
        double largest = x[0];
        for (int i = 1; i < x.length; i++) {
            if (x[i] > largest) {
                largest = x[i];
            }
        }
        double sum = 0;
        for (double value : x) {
            sum += Math.exp(value - largest);
        }
        return largest + Math.log(sum);
    }
}
