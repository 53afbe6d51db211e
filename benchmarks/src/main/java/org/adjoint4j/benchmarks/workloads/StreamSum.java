package org.adjoint4j.benchmarks.workloads;

import java.util.stream.IntStream;

/** A smoothing fit as a stream: Σ (xᵢ − dᵢ)² + (xᵢ₊₁ − xᵢ)⁴. */
final class StreamSum {
    private StreamSum() {}

    static Problem problem(int terms) {
        Samples samples = new Samples(22);
        double[] data = samples.normal(terms, 1);
        return new Problem(x -> misfit(x, data), samples.normal(terms + 1, 1), Data.NONE.with("data", data));
    }

    static double misfit(double[] x, double[] data) {
        return IntStream.range(0, data.length)
                .mapToDouble(i -> square(x[i] - data[i]) + square(square(x[i + 1] - x[i])))
                .sum();
    }

    private static double square(double value) {
        return value * value;
    }
}
