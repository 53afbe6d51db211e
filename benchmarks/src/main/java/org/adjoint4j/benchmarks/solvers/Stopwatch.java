package org.adjoint4j.benchmarks.solvers;

import java.util.Arrays;

/** Times whole runs, which are too long and too unlike for JMH's iterations. */
final class Stopwatch {
    /** A first run shorter than this many times the budget may be mostly compilation, and is not charged to it. */
    private static final double WARMING = 4;

    private Stopwatch() {}

    /**
     * Returns the least milliseconds of each task. They take turns until each has run for this long, so that the JIT is
     * warm and all meet the same machine.
     */
    static double[] least(double seconds, Runnable... tasks) {
        double budget = 1e3 * seconds;
        double[] least = Arrays.stream(tasks).mapToDouble(Stopwatch::millis).toArray();
        double[] spent = Arrays.stream(least)
                .map(first -> first < WARMING * budget ? 0 : first)
                .toArray();
        while (Arrays.stream(spent).anyMatch(total -> total < budget)) {
            for (int k = 0; k < tasks.length; k++) {
                if (spent[k] < budget) {
                    double millis = millis(tasks[k]);
                    least[k] = Math.min(least[k], millis);
                    spent[k] += millis;
                }
            }
        }
        return least;
    }

    private static double millis(Runnable task) {
        long start = System.nanoTime();
        task.run();
        return (System.nanoTime() - start) / 1e6;
    }
}
