package org.adjoint4j.bytecode.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.Adjoint;
import org.assertj.core.api.AbstractThrowableAssert;

/** Holds generated code against the plain function: its bits, and its differences of fourth order. */
final class Truth {
    /** No two coordinates are close, nor is any near zero or a whole number. */
    private static final double[] POINT = {0.7, -1.3, 2.1, 0.4, 1.6, -0.55};

    private static final double STEP = 2e-4;
    private static final double TOLERANCE = 1e-8;

    private Truth() {}

    static double[] point() {
        return POINT.clone();
    }

    static void check(ScalarFunction f) {
        check(f, point());
    }

    static void check(ScalarFunction f, double... x) {
        check(Adjoint.of(f), f, x);
    }

    static void check(Adjoint adjoint, ScalarFunction f, double... x) {
        double[] gradient = new double[x.length];
        double value = adjoint.valueAndGradient(x, gradient);
        assertThat(Double.valueOf(value)).as("the value's bits").isEqualTo(Double.valueOf(f.value(x.clone())));
        checkDerivatives(adjoint, f, x);
        assertThat(adjoint.gradient(x)).as("a later call").containsExactly(gradient, within(1e-12 * size(gradient)));
    }

    static void checkDerivatives(Adjoint adjoint, ScalarFunction f, double... x) {
        double[] expected = new double[x.length];
        Arrays.setAll(expected, i -> slope(t -> f.value(moved(x, unit(x.length, i), t))));
        assertThat(size(expected)).as("a function that depends on x").isGreaterThan(1e-6);
        double tolerance = TOLERANCE * (size(expected) + Math.abs(f.value(x.clone())));
        assertThat(adjoint.gradient(x)).as("the gradient").containsExactly(expected, within(tolerance));

        double[] v = new double[x.length];
        Arrays.setAll(v, i -> Math.cos(1 + 2 * i));
        Arrays.setAll(expected, i -> slope(t -> adjoint.gradient(moved(x, v, t))[i]));
        double[] product = new double[x.length];
        adjoint.hessianVectorProduct(x, v, product);
        assertThat(product).as("the product").containsExactly(expected, within(tolerance + TOLERANCE * size(expected)));

        TapeReport report = adjoint.tapeReport(x);
        assertThat(report.sites().stream().mapToLong(TapeReport.Site::bytes).sum())
                .isEqualTo(report.peakBytes());
    }

    /** Expects a refusal in the house form, which begins with a line of the given test class. */
    static AbstractThrowableAssert<?, ?> refused(Class<?> test, ScalarFunction f) {
        return assertThatThrownBy(() -> Adjoint.of(f).gradient(point()))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageMatching("(?s)" + test.getSimpleName()
                        + "\\.java:\\d+: cannot differentiate .+\n  reached from: .+\n  why: .+\n  fix: .+");
    }

    private static double slope(DoubleUnaryOperator f) {
        double near = f.applyAsDouble(STEP) - f.applyAsDouble(-STEP);
        double far = f.applyAsDouble(2 * STEP) - f.applyAsDouble(-2 * STEP);
        return (8 * near - far) / (12 * STEP);
    }

    private static double[] unit(int length, int index) {
        double[] unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    private static double[] moved(double[] x, double[] direction, double distance) {
        double[] moved = new double[x.length];
        Arrays.setAll(moved, i -> x[i] + distance * direction[i]);
        return moved;
    }

    private static double size(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }
}
