package org.adjoint4j;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Measures the noise in a function's values from a table of differences, after Moré and Wild (2011). */
final class ValueNoise {
    private static final int POINTS = 12; // leaves eight differences to average
    private static final int ORDER = 4; // high enough to remove the smooth part at these spacings

    /** The variance of a difference of that order, in units of the noise's: the binomial (8, 4). */
    private static final int AMPLIFICATION = 70;

    private ValueNoise() {}

    /** Takes the value at a point, and the function on a line from there whose unit is the size of the point. */
    static double of(double value, DoubleUnaryOperator line) {
        double noise = Math.ulp(value);
        // A function that is rounded, to float or to a few decimals, is flat on the finest spacings.
        // The numbers are not round, lest the points fall in step with that rounding.
        for (double spacing = 1.1e-11; spacing < 1e-2; spacing *= 37) {
            double[] values = new double[POINTS];
            for (int k = 0; k < POINTS; k++) {
                values[k] = line.applyAsDouble((k + 1) * spacing); // on one side, so that a kink does not count
            }
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                break;
            }
            if (Arrays.stream(values).distinct().count() > POINTS / 2) {
                return Math.max(noise, spread(values));
            }
        }
        return noise;
    }

    private static double spread(double[] values) {
        for (int order = 1; order <= ORDER; order++) {
            for (int k = 0; k < POINTS - order; k++) {
                values[k] = values[k + 1] - values[k];
            }
        }
        double length = Arrays.stream(values, 0, POINTS - ORDER).reduce(0, Math::hypot);
        return length / Math.sqrt(AMPLIFICATION * (POINTS - ORDER));
    }
}
