package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;

/** Holds an adjoint against the plain function: its bits, and its fourth-order differences where it is smooth. */
public final class Differences {
    /** No two coordinates are close, nor is any near zero or a whole number. */
    private static final double[] POINT = {0.7, -1.3, 2.1, 0.4, 1.6, -0.55};

    // Rounding then costs the differences about 1e-12 of the value, and truncation less on a mild function.
    private static final double STEP = 1e-4;
    private static final double TOLERANCE = 1e-8;

    private Differences() {}

    public static double[] point() {
        return POINT.clone();
    }

    public static void check(ScalarFunction f) {
        check(f, point());
    }

    public static void check(ScalarFunction f, double... x) {
        check(f, Adjoint.of(f), x);
    }

    /** Also fails where the function is flat, since a lost derivative would pass there. */
    public static void check(ScalarFunction f, Adjoint adjoint, double... x) {
        requireSlope(checkEvenIfFlat(f, adjoint, x));
    }

    /** Returns the gradient. */
    static double[] checkEvenIfFlat(ScalarFunction f, Adjoint adjoint, double... x) {
        double[] before = x.clone();
        double[] gradient = new double[x.length];
        Arrays.fill(gradient, Double.NaN);
        Double value = adjoint.valueAndGradient(x, gradient);
        assertThat(value).as("the value's bits").isEqualTo(Double.valueOf(f.value(x.clone())));
        compare(f, adjoint, x, gradient);
        assertThat(adjoint.gradient(x)).as("a later call").containsExactly(gradient);
        assertThat(x).as("the caller's x").containsExactly(before);
        return gradient;
    }

    /** For a function whose own last bits change from call to call. */
    public static void checkDerivatives(ScalarFunction f, Adjoint adjoint, double... x) {
        double[] gradient = adjoint.gradient(x);
        compare(f, adjoint, x, gradient);
        requireSlope(gradient);
    }

    private static void requireSlope(double[] gradient) {
        assertThat(size(gradient)).as("a function that depends on x").isGreaterThan(1e-6);
    }

    private static void compare(ScalarFunction f, Adjoint adjoint, double[] x, double[] gradient) {
        double[] slopes = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            double[] unit = new double[x.length];
            unit[i] = 1;
            slopes[i] = along(y -> new double[] {f.value(y)}, x, unit)[0];
        }
        // A difference of values loses far less than the tolerance of a slope, so the value counts for less.
        double tolerance = TOLERANCE * (size(slopes) + 0.01 * Math.abs(f.value(x.clone())));
        assertThat(tolerance).isFinite();
        assertThat(gradient).as("the gradient").containsExactly(slopes, within(tolerance));

        double[] v = new SplittableRandom(x.length).doubles(x.length, -1, 1).toArray();
        double[] change = along(adjoint::gradient, x, v);
        assertThat(size(change)).isFinite();
        assertThat(product(adjoint, x, v))
                .as("the product")
                .containsExactly(change, within(tolerance + TOLERANCE * size(change)));

        TapeReport report = adjoint.tapeReport(x);
        assertThat(report.sites())
                .allMatch(site -> site.bytes() >= 0 && !site.reason().isEmpty());
    }

    private static double size(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    static double[] product(Objective objective, double[] x, double[] v) {
        double[] product = new double[x.length];
        objective.hessianVectorProduct(x, v, product);
        return product;
    }

    static double[] along(UnaryOperator<double[]> f, double[] x, double[] v) {
        double[] weights = {1, -8, 0, 8, -1};
        double[] sum = new double[f.apply(x.clone()).length];
        for (int k = 0; k < weights.length; k++) {
            double distance = (k - 2) * STEP;
            double[] y = f.apply(IntStream.range(0, x.length)
                    .mapToDouble(i -> x[i] + distance * v[i])
                    .toArray());
            for (int i = 0; i < sum.length; i++) {
                sum[i] += weights[k] * y[i] / (12 * STEP);
            }
        }
        return sum;
    }

    static void assertClose(double[] actual, double[] expected, double tolerance) {
        double scale = 1 + size(expected);
        assertThat(scale).isFinite();
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < actual.length; i++) {
            if (!(Math.abs(actual[i] - expected[i]) <= tolerance * scale)) {
                assertThat(actual[i]).as("element %d", i).isCloseTo(expected[i], within(tolerance * scale));
            }
        }
    }

    static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
