package org.adjoint4j.benchmarks.workloads;

/** LOOPS of Gilbert (1991), Table 2.2: ntimes³ ‖x‖², computed the long way. */
public final class Loops {
    private Loops() {}

    /** Returns the problem in the paper's ten variables. */
    public static Problem problem(int ntimes) {
        return new Problem(
                x -> loops(x, ntimes), new Samples(1).uniform(10, 0.5, 1.5), Data.NONE.with("ntimes", ntimes));
    }

    static double loops(double[] x, int ntimes) {
        double f = 0;
        for (int i = 0; i < ntimes; i++) {
            for (int j = 0; j < ntimes; j++) {
                for (int k = 0; k < ntimes; k++) {
                    for (int l = 0; l < x.length; l++) {
                        double r = x[l];
                        f += r * r;
                    }
                }
            }
        }
        return f;
    }
}
