package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/** Each term's adjoint follows the term, and hides behind the latency of the sum. */
record LoopsAdjoint(int ntimes) implements ManualAdjoint {
    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        double f = 0;
        for (int i = 0; i < ntimes; i++) {
            for (int j = 0; j < ntimes; j++) {
                for (int k = 0; k < ntimes; k++) {
                    for (int l = 0; l < x.length; l++) {
                        double r = x[l];
                        f += r * r;
                        gradient[l] += 2 * r;
                    }
                }
            }
        }
        return f;
    }
}
