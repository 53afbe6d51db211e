package org.adjoint4j.benchmarks;

/** A time means something only if the gradient that was timed is right. */
final class Agreement {
    private static final double TOLERANCE = 1e-8;

    private Agreement() {}

    /** Returns the largest difference of two components, over the largest expected one. */
    static double distance(double[] expected, double[] actual) {
        if (expected.length != actual.length) {
            return Double.POSITIVE_INFINITY;
        }
        double difference = 0;
        double size = Double.MIN_NORMAL;
        for (int i = 0; i < expected.length; i++) {
            difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
            size = Math.max(size, Math.abs(expected[i]));
        }
        return difference / size;
    }

    static void require(String what, double[] expected, double[] actual) {
        double distance = distance(expected, actual);
        if (!(distance <= TOLERANCE)) {
            throw new IllegalStateException(what + " differs from the manual adjoint's by " + distance);
        }
    }
}
