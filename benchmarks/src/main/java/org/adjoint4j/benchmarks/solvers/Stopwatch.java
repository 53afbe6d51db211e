package org.adjoint4j.benchmarks.solvers;

import java.util.Arrays;

/** Times whole runs, which are too long and too unlike for JMH's iterations. */
final class Stopwatch {
    private Stopwatch() {}

    /**
     * Returns the least milliseconds of each task. They take turns until each has run for this long, so that the JIT is
     * warm and all meet the same machine.
     */
    static double[] least(double seconds, Runnable... tasks) {
        double[] least = new double[tasks.length];
        double[] total = new double[tasks.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        do {
            for (int k = 0; k < tasks.length; k++) {
                if (total[k] <= 1e3 * seconds) {
                    long start = System.nanoTime();
                    tasks[k].run();
                    double millis = (System.nanoTime() - start) / 1e6;
                    least[k] = Math.min(least[k], millis);
                    total[k] += millis;
                }
            }
        } while (Arrays.stream(total).anyMatch(millis -> millis <= 1e3 * seconds));
        return least;
    }
}
