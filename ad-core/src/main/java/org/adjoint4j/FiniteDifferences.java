package org.adjoint4j;

import java.util.Arrays;
import java.util.Objects;
import org.adjoint4j.internal.Arguments;
import org.jspecify.annotations.Nullable;

/**
 * A black box as an objective, with derivatives estimated from its values. Use it for what cannot be differentiated,
 * such as native code: a gradient takes n or 2n more values and loses half or a third of the digits.
 *
 * <p>The step in variable i is proportional to max(|x[i]|, its typical size), as in Dennis and Schnabel (1983), section
 * 5.4. The function is called near {@code x} whatever bounds a solver has. Where its value on one side is not finite, a
 * gradient uses the other side. Each call gets a copy of the point, so the function may write to it.
 */
public final class FiniteDifferences implements Objective {
    // Each step balances the formula's truncation error against the rounding error of the values.
    private static final double FORWARD_STEP = Math.sqrt(Math.ulp(1.0));
    private static final double CENTRAL_STEP = Math.cbrt(Math.ulp(1.0));
    private static final double SECOND_ORDER_STEP = Math.sqrt(FORWARD_STEP);

    private final ScalarFunction function;
    private final boolean central;
    private final double @Nullable [] typicalSizes;

    private FiniteDifferences(ScalarFunction function, boolean central, double @Nullable [] typicalSizes) {
        this.function = Objects.requireNonNull(function, "f");
        this.central = central;
        this.typicalSizes = typicalSizes;
    }

    /** Returns {@code f} with gradients from n + 1 values, good to about 7 digits. */
    public static FiniteDifferences forward(ScalarFunction f) {
        return new FiniteDifferences(f, false, null);
    }

    /** Returns {@code f} with gradients from 2n + 1 values, good to about 10 digits. */
    public static FiniteDifferences central(ScalarFunction f) {
        return new FiniteDifferences(f, true, null);
    }

    /** Returns a copy that knows how large each variable is as a rule. The default of 1 is too coarse for tiny ones. */
    public FiniteDifferences withTypicalSizes(double... sizes) {
        double[] copy = sizes.clone();
        for (int i = 0; i < copy.length; i++) {
            if (!(copy[i] > 0 && Double.isFinite(copy[i]))) {
                throw new IllegalArgumentException("typical size " + i + " must be positive and finite: " + copy[i]);
            }
        }
        return new FiniteDifferences(function, central, copy);
    }

    @Override
    public double value(double[] x) {
        return function.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arguments.requireSameLength("x", x, "gradient", gradient);
        double[] scales = scales(x);
        double[] point = x.clone(); // gradient may be x itself
        double value = value(point);
        for (int i = 0; i < point.length; i++) {
            gradient[i] = slope(point, value, i, (central ? CENTRAL_STEP : FORWARD_STEP) * scales[i]);
        }
        return value;
    }

    /** Estimates the product from 4n values, to about 7 digits. */
    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        Arguments.requireSameLength("x", x, "v", v);
        Arguments.requireSameLength("x", x, "product", product);
        double[] scales = scales(x);
        double length = 0;
        for (int i = 0; i < x.length; i++) {
            length = Math.max(length, Math.abs(v[i]) / scales[i]);
        }
        if (length == 0) {
            Arrays.fill(product, 0);
            return;
        }
        double[] ahead = new double[x.length];
        double[] behind = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            ahead[i] = x[i] + SECOND_ORDER_STEP * (v[i] / length);
            behind[i] = x[i] - SECOND_ORDER_STEP * (v[i] / length);
        }
        for (int i = 0; i < x.length; i++) {
            double step = SECOND_ORDER_STEP * scales[i];
            double change = centralSlope(ahead, i, step) - centralSlope(behind, i, step);
            product[i] = change / (2 * SECOND_ORDER_STEP) * length;
        }
    }

    // Quotients divide by the distance between the rounded points, not by the step that was meant.

    private double slope(double[] x, double value, int i, double step) {
        double high = x[i] + step;
        double above = valueWith(x, i, high);
        if (!central && Double.isFinite(above)) {
            return (above - value) / (high - x[i]);
        }
        double low = x[i] - step;
        double below = valueWith(x, i, low);
        if (!Double.isFinite(above)) {
            return (value - below) / (x[i] - low);
        }
        return Double.isFinite(below) ? (above - below) / (high - low) : (above - value) / (high - x[i]);
    }

    private double centralSlope(double[] x, int i, double step) {
        double high = x[i] + step;
        double low = x[i] - step;
        return (valueWith(x, i, high) - valueWith(x, i, low)) / (high - low);
    }

    private double valueWith(double[] x, int i, double component) {
        double[] moved = x.clone();
        moved[i] = component;
        return function.value(moved);
    }

    private double[] scales(double[] x) {
        double[] sizes = typicalSizes;
        if (sizes != null) {
            Arguments.requireSameLength("the list of typical sizes", sizes, "x", x);
        }
        double[] scales = new double[x.length];
        Arrays.setAll(scales, i -> Math.max(Math.abs(x[i]), sizes == null ? 1 : sizes[i]));
        return scales;
    }
}
