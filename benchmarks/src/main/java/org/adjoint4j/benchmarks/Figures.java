package org.adjoint4j.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Summaries of measurements. One that is missing, as NaN, makes the summary NaN, so a gap cannot improve it. */
final class Figures {
    private Figures() {}

    static <T> double geometricMean(List<T> rows, ToDoubleFunction<T> figure) {
        return Math.exp(rows.stream().mapToDouble(figure).map(Math::log).sum() / rows.size());
    }

    static <T> double worst(List<T> rows, ToDoubleFunction<T> figure) {
        return rows.stream().mapToDouble(figure).max().orElse(Double.NaN);
    }

    static double median(double... values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
