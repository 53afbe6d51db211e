package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** Where a run stands: its current point, the one before, and the lowest so far. It knows no objective and no bounds. */
public final class Iterate {
    /** Gradients are kept between this and its inverse, so that products of a few of them stay in range. */
    private static final double LARGEST_GRADIENT = 0x1p200;

    /** Over so short a relative step a smooth f follows its slopes, and what differs from them is rounding. */
    private static final double SHORT_STEP = 1e-6;

    private final Noise noise;
    private final TypicalSizes sizes;
    private Point current;

    /** The previous point, until a trial overwrites it. */
    private Point trial;

    /** Null while the current point is the lowest. */
    private @Nullable Point lowest;

    /** The arrays of {@link #lowest}, kept for the next time. */
    private @Nullable Point spare;

    private double userStartValue;
    private double lastFall;
    private boolean sawMinusInfinity;
    private boolean sawNonFinite;

    Iterate(Point start) {
        current = start;
        trial = new Point(start.x.length);
        userStartValue = start.userF;
        noise = new Noise(start.x.length);
        sizes = new TypicalSizes(this, start);
    }

    public Point current() {
        return current;
    }

    /** Returns the point before the current one. The next trial overwrites it. */
    public Point previous() {
        return trial;
    }

    /** Returns the accepted point of lowest value; of equals, the latest. */
    public Point lowest() {
        return lowest == null ? current : lowest;
    }

    public Secant secant() {
        return new Secant(current, trial);
    }

    public TypicalSizes sizes() {
        return sizes;
    }

    /** Returns the working value divided by the user's. */
    public double scale() {
        return current.scale;
    }

    /** Returns the estimated rounding error of f near the current point. */
    public double noise() {
        return noise.at(current.f);
    }

    /** Returns how far f has fallen since the start. */
    public double decreaseSoFar() {
        return Math.min(Double.MAX_VALUE, scale() * userStartValue - lowest().f);
    }

    /** Returns how far the user's f fell in the last step, taken from the slopes where rounding hides it. */
    public double lastFall() {
        return lastFall;
    }

    /** Returns the length of a step taken before anything is known about curvature. */
    public double firstLength() {
        return Math.max(1, 0.1 * Vectors.norm(current.x));
    }

    /**
     * Returns f at the trial minus f here. Where rounding hides that, it is the trapezoid rule on the two slopes, which
     * turns Armijo's condition into the approximate one of Hager and Zhang (2005).
     */
    double change(double linearHere, double linearThere) {
        double measured = trial.f - current.f;
        double steepest = Math.max(Math.abs(linearHere), Math.abs(linearThere));
        if (noise.suspects(measured, steepest, current.f, decreaseSoFar()) && sizes.isStepWithin(SHORT_STEP)) {
            noise.observe(measured);
        }
        double bySlopes = 0.5 * (linearHere + linearThere);
        if (measured == 0
                && Math.abs(bySlopes) > noise()
                && (steepest <= 1e-12 * decreaseSoFar() || sizes.isStepWithin(SHORT_STEP))) {
            noise.observe(bySlopes); // f is too coarse to show this step, as when large terms cancel to exactly 0
        }
        double level = noise();
        // Measuring from the lowest point keeps many small rises from adding up.
        boolean flat = Math.abs(measured) <= level && (trial.f <= lowest().f + level || measured < 0);
        return flat && Math.abs(bySlopes) <= 2 * level ? bySlopes : measured;
    }

    /** Makes the latest trial the current point. {@code change} is as {@link #change} gives it. */
    void accept(double change) {
        lastFall = -change / scale();
        if (trial.userF <= lowest().userF) {
            lowest = null;
        } else if (lowest == null) {
            spare = spare == null ? new Point(current.x.length) : spare;
            spare.copyFrom(current);
            lowest = spare;
        }
        noise.afterDecrease(current.f - trial.f);
        Point accepted = trial;
        trial = current;
        current = accepted;
        sawNonFinite = false;
    }

    void rejectNonFinite() {
        sawNonFinite = true;
        sawMinusInfinity |= trial.userF == Double.NEGATIVE_INFINITY;
    }

    public boolean hasSeenMinusInfinity() {
        return sawMinusInfinity;
    }

    /** Returns whether a trial since the last step had a value or gradient that is not finite. */
    public boolean hasJustSeenNonFinite() {
        return sawNonFinite;
    }

    /** Returns whether no accepted point is lower than the current one by more than rounding. */
    public boolean isAtBest() {
        return current.f <= lowest().f + 2 * noise();
    }

    public void returnToLowest() {
        if (lowest != null) {
            current.copyFrom(lowest);
            lowest = null;
        }
    }

    /** Returns whether f has fallen all the way to a point that no real problem reaches. */
    public boolean hasRunAway() {
        return lowest == null && isFarOut(current);
    }

    /** No real problem has its minimum beyond these limits, and a step to them does not yet overflow. */
    boolean isFarOut(Point point) {
        return (point.userF < -1e300 && userStartValue > -1e280)
                || (point.largestX > 1e50 * Math.max(1, sizes.largestAtStart()));
    }

    /** Rescales f by a power of two if its gradient is extreme. If so it returns true, and methods must start anew. */
    public boolean rescale() {
        double size = current.largestG;
        if (size == 0 || (size < LARGEST_GRADIENT && size > 1 / LARGEST_GRADIENT)) {
            return false;
        }
        // The value, the factor and the scale must all stay within a double's exponents, ±1023.
        int exponent = Math.min(-Math.getExponent(size), 900 - Math.getExponent(current.f));
        int present = Math.getExponent(scale());
        exponent = Math.max(-1000 - present, Math.min(1000 - present, Math.max(-1000, Math.min(1000, exponent))));
        if (Math.abs(exponent) < 100) {
            return false;
        }
        double factor = Math.scalb(1.0, exponent);
        noise.rescale(factor);
        current.rescale(factor);
        trial.evaluated = false;
        if (lowest != null) {
            lowest.rescale(factor);
        }
        return true;
    }

    /** Exchanges all but the current and the previous point, and the lowest only if asked to. */
    void exchange(Fields fields, boolean withLowest) {
        if (withLowest) {
            lowest = lowest == null ? new Point(current.x.length) : lowest;
            lowest.exchange("lowest", fields);
        }
        userStartValue = fields.number("start.f", userStartValue);
        lastFall = fields.number("lastFall", lastFall);
        sawMinusInfinity = fields.flag("sawMinusInfinity", sawMinusInfinity);
        sawNonFinite = fields.flag("sawNonFinite", sawNonFinite);
        noise.exchange(fields);
        sizes.exchange(fields);
    }
}
