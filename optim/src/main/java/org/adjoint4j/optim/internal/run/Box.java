package org.adjoint4j.optim.internal.run;

import java.util.function.DoubleBinaryOperator;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The feasible set: lower and upper bounds on the variables. */
public final class Box {
    /** No bounds, for any number of variables. */
    public static final Box NONE = new Box(new double[0], new double[0], false, 0);

    /** Lengthens a step to a bound, so that rounding cannot leave it just short. Clipping takes the excess off. */
    public static final double OVERSHOOT = 1 + 0x1p-40;

    private final double[] lower;
    private final double[] upper;
    private final boolean restricts;
    private final long fingerprint;

    private Box(double[] lower, double[] upper, boolean restricts, long fingerprint) {
        this.lower = lower;
        this.upper = upper;
        this.restricts = restricts;
        this.fingerprint = fingerprint;
    }

    /** Checks and copies the bounds. */
    public static Box of(double[] lower, double[] upper) {
        Arguments.requireSameLength("lower", lower, "upper", upper);
        boolean anyFinite = false;
        long hash = 0;
        for (int i = 0; i < lower.length; i++) {
            check(i, lower[i], upper[i]);
            anyFinite |= Double.isFinite(lower[i]) || Double.isFinite(upper[i]);
            hash = mix(mix(hash, lower[i]), upper[i]);
        }
        return new Box(lower.clone(), upper.clone(), anyFinite, anyFinite ? hash | 1 : 0);
    }

    private static void check(int i, double lower, double upper) {
        if (Double.isNaN(lower) || Double.isNaN(upper)) {
            throw new IllegalArgumentException((Double.isNaN(lower) ? "lower[" : "upper[") + i
                    + "] is NaN; use an infinite bound for a variable that has none");
        }
        if (lower > upper) {
            throw new IllegalArgumentException("lower[" + i + "] = " + lower + " is above upper[" + i + "] = " + upper);
        }
        if (lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw new IllegalArgumentException(
                    "no finite number lies between lower[" + i + "] = " + lower + " and upper[" + i + "] = " + upper);
        }
    }

    public void requireSameLength(double[] start) {
        if (!equals(NONE)) {
            Arguments.requireSameLength("start", start, "each array of bounds", lower);
        }
    }

    /** Returns whether any bound is finite. */
    public boolean restricts() {
        return restricts;
    }

    public double clip(int i, double value) {
        return restricts ? Math.min(Math.max(value, lower[i]), upper[i]) : value;
    }

    /** Returns how far variable i can move from {@code value} in the direction that {@code sign} has. */
    public double room(int i, double value, double sign) {
        if (!restricts) {
            return Double.POSITIVE_INFINITY;
        }
        return sign > 0 ? upper[i] - value : value - lower[i];
    }

    public boolean touches(int i, double value) {
        return restricts && (value == lower[i] || value == upper[i]);
    }

    /** Returns a hash of the user's bounds, or 0 if none is finite. Saved runs hold it, so it must never change. */
    long fingerprint() {
        return fingerprint;
    }

    private static long mix(long hash, double bound) {
        long mixed = (hash + Double.doubleToLongBits(bound + 0.0) + 1) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 32);
    }

    /** Returns the bounds on a step from x. */
    public Box around(double[] x) {
        return mapped((bound, position) -> bound - position, x);
    }

    /** Returns the bounds on variables measured in these positive units. */
    public Box dividedBy(double[] units) {
        return mapped((bound, unit) -> bound / unit, units);
    }

    private Box mapped(DoubleBinaryOperator map, double[] operands) {
        if (!restricts) {
            return NONE;
        }
        double[] newLower = new double[lower.length];
        double[] newUpper = new double[lower.length];
        for (int i = 0; i < lower.length; i++) {
            newLower[i] = map.applyAsDouble(lower[i], operands[i]);
            newUpper[i] = map.applyAsDouble(upper[i], operands[i]);
        }
        return new Box(newLower, newUpper, true, 0);
    }

    /** Returns the largest entry of the projected gradient, clip(x − g) − x, as the user measures it. */
    public double gradientNorm(Point point) {
        if (!restricts) {
            return point.hasSeparateViews() ? Vectors.maxAbs(point.userG) : point.largestG;
        }
        double largest = 0;
        for (int i = 0; i < lower.length; i++) {
            double g = point.userG[i];
            largest = Math.max(largest, Math.min(Math.abs(g), room(i, point.userX[i], -g)));
        }
        return largest;
    }

    /** Returns how far variable i of a point can move against its gradient. */
    public double roomDownhill(int i, Point point) {
        return room(i, point.x[i], -point.g[i]);
    }
}
