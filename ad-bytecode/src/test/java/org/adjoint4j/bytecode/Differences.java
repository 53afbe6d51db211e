package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;

/** Holds an adjoint against fourth-order differences of the plain function, at a point where that is smooth. */
final class Differences {
    private static final double STEP = 1e-4;
    private static final double TOLERANCE = 1e-7;

    private Differences() {}

    static void check(ScalarFunction f, double... x) {
        check(f, Adjoint.of(f), x);
    }

    static void check(ScalarFunction f, Adjoint adjoint, double... x) {
        double[] before = x.clone();
        double[] gradient = new double[x.length];
        Arrays.fill(gradient, Double.NaN);
        double value = adjoint.valueAndGradient(x, gradient);
        assertThat(Double.doubleToLongBits(value)).isEqualTo(Double.doubleToLongBits(f.value(x.clone())));

        double[] expected = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            double[] unit = new double[x.length];
            unit[i] = 1;
            expected[i] = along(y -> new double[] {f.value(y)}, x, unit)[0];
        }
        assertClose(gradient, expected, TOLERANCE);

        double[] v = new SplittableRandom(x.length).doubles(x.length, -1, 1).toArray();
        assertClose(product(adjoint, x, v), along(adjoint::gradient, x, v), TOLERANCE);

        assertThat(adjoint.gradient(x)).as("a later call").containsExactly(gradient);
        assertThat(x).as("the caller's x").containsExactly(before);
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
        double scale = 1 + Arrays.stream(expected).map(Math::abs).max().orElse(0);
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
