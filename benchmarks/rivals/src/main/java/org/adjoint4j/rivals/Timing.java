package org.adjoint4j.rivals;

import java.util.ArrayList;
import java.util.List;

final class Timing {
    private static final int ROUNDS = 10;

    private Timing() {}

    /** Returns the time of a call as JMH is asked to take it: ten rounds to warm up, and the median of ten more. */
    static double nanosPerCall(double seconds, Runnable call) {
        List<Double> times = new ArrayList<>();
        for (int round = 0; round < 2 * ROUNDS; round++) {
            long start = System.nanoTime();
            long calls = 0;
            double elapsed;
            do {
                call.run();
                calls++;
                elapsed = (double) (System.nanoTime() - start);
            } while (elapsed < 1e9 * seconds / ROUNDS);
            times.add(elapsed / calls);
        }
        return median(times.subList(ROUNDS, times.size()));
    }

    private static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
