package org.adjoint4j.benchmarks.gradbench;

import java.util.ArrayList;
import java.util.List;

/** The output of a task, and the times of as many runs as a message asks for. */
record Runs(Object output, List<Timing> timings) {
    /** A run that is scored is named {@code evaluate}. */
    public record Timing(String name, long nanoseconds) {}

    private static final int MOST_RUNS = 1_000_000;
    private static final double MOST_SECONDS = 3600;
    private static final double LONGEST_WARM_UP = 1;

    static <T> Runs of(Task<T> task, Input input) {
        int leastRuns = input.has("min_runs") ? input.integer("min_runs", 0, MOST_RUNS) : 1;
        double seconds = input.has("min_seconds") ? input.number("min_seconds") : 0;
        if (seconds < 0 || seconds > MOST_SECONDS) {
            throw new IllegalArgumentException(
                    "'min_seconds' must be from 0 to " + MOST_SECONDS + ", but is " + seconds);
        }
        List<Timing> timings = new ArrayList<>();
        timings.add(warmUp(task, Math.min(seconds, LONGEST_WARM_UP)));
        T result;
        long total = 0;
        int runs = 0;
        do {
            long start = System.nanoTime();
            result = task.computation().get();
            long nanos = System.nanoTime() - start;
            timings.add(new Timing("evaluate", nanos));
            total += nanos;
            runs++;
        } while (runs < leastRuns || total < 1e9 * seconds);
        return new Runs(task.shape().apply(result), timings);
    }

    /** Generation and the JIT compiler's work are what other tools do when they are built. Their time is reported too. */
    private static Timing warmUp(Task<?> task, double seconds) {
        long start = System.nanoTime();
        do {
            var unused = task.computation().get();
        } while (System.nanoTime() - start < 1e9 * seconds);
        return new Timing("prepare", System.nanoTime() - start);
    }
}
