package org.adjoint4j.optim.internal.run;

import org.adjoint4j.internal.Arguments;

/** Lower and upper bounds on the variables. */
public final class Box {
    /** No bounds, for any number of variables. */
    public static final Box NONE = new Box(new double[0], new double[0], false);

    private final double[] lower;
    private final double[] upper;
    private final boolean restricts;

    private Box(double[] lower, double[] upper, boolean restricts) {
        this.lower = lower;
        this.upper = upper;
        this.restricts = restricts;
    }

    /** Checks and copies the bounds. */
    public static Box of(double[] lower, double[] upper) {
        Arguments.requireSameLength("lower", lower, "upper", upper);
        boolean anyFinite = false;
        for (int i = 0; i < lower.length; i++) {
            check(i, lower[i], upper[i]);
            anyFinite |= Double.isFinite(lower[i]) || Double.isFinite(upper[i]);
        }
        return new Box(lower.clone(), upper.clone(), anyFinite);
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
        Arguments.requireSameLength("start", start, "each array of bounds", lower);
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

    /** Returns a hash of the bounds, or 0 if none is finite. Saved runs hold it, so it must never change. */
    long fingerprint() {
        long hash = 0;
        for (int i = 0; restricts && i < lower.length; i++) {
            hash = mix(mix(hash, lower[i]), upper[i]);
        }
        return restricts ? hash | 1 : 0;
    }

    private static long mix(long hash, double bound) {
        long mixed = (hash + Double.doubleToLongBits(bound + 0.0) + 1) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 32);
    }

    /** Returns the bounds on a step from x. */
    public Box around(double[] x) {
        return mapped((bound, i) -> bound - x[i]);
    }

    /** Returns the bounds on variables measured in these positive units. */
    public Box dividedBy(double[] units) {
        return mapped((bound, i) -> bound / units[i]);
    }

    private interface BoundMap {
        double apply(double bound, int i);
    }

    private Box mapped(BoundMap map) {
        if (!restricts) {
            return NONE;
        }
        double[] newLower = new double[lower.length];
        double[] newUpper = new double[lower.length];
        for (int i = 0; i < lower.length; i++) {
            newLower[i] = map.apply(lower[i], i);
            newUpper[i] = map.apply(upper[i], i);
        }
        return new Box(newLower, newUpper, true);
    }

    /** Returns the size of entry i of the projected gradient, clip(x − g) − x. */
    double projectedGradient(int i, double x, double g) {
        return Math.min(Math.abs(g), room(i, x, -g));
    }
}
