package org.adjoint4j.benchmarks.workloads;

import java.util.Random;

/** Seeded inputs. {@link Random} is specified exactly, so they are the same on every JDK. */
final class Samples {
    private final Random random;

    Samples(long seed) {
        random = new Random(seed);
    }

    double[] uniform(int length, double low, double high) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = low + (high - low) * random.nextDouble();
        }
        return values;
    }

    double[] normal(int length, double deviation) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = deviation * random.nextGaussian();
        }
        return values;
    }

    double[][] normalRows(int rows, int columns, double deviation) {
        double[][] values = new double[rows][];
        for (int i = 0; i < rows; i++) {
            values[i] = normal(columns, deviation);
        }
        return values;
    }

    /** Returns each entry as {@code first} or {@code second}, by the toss of a coin. */
    double[] either(int length, double first, double second) {
        double[] values = new double[length];
        for (int i = 0; i < length; i++) {
            values[i] = random.nextBoolean() ? first : second;
        }
        return values;
    }
}
