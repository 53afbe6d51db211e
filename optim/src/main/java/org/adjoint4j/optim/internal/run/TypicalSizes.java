package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.Fields;

/** What counts as a large change of each variable: its magnitude, with a floor so that it may converge to zero. */
public final class TypicalSizes {
    /** The floor of {@link #of}, as a fraction of the variable's unit. Without it, no x would be near enough to 0. */
    private static final double FLOOR = 1e-3;

    /** Magnitudes at the start, at most 1. A float is precise enough, and takes half the room. */
    private final float[] units;

    private final Iterate iterate;
    private double largestAtStart;

    TypicalSizes(Iterate iterate, Point start) {
        this.iterate = iterate;
        largestAtStart = start.largestX;
        units = new float[start.x.length];
        for (int i = 0; i < units.length; i++) {
            units[i] = (float) Math.min(1, Math.abs(start.x[i]));
        }
    }

    public double largestAtStart() {
        return largestAtStart;
    }

    /** Returns the size against which the accuracy of variable i is measured. */
    public double of(int i) {
        return Math.max(Math.abs(iterate.current().x[i]), FLOOR * unit(i));
    }

    /** Returns a size that is not so small that a change by 1e-8 of it would drown in rounding. */
    public double generous(int i) {
        double floor = Math.max(unit(i), Math.min(1, 1e-4 * iterate.current().largestX));
        return Math.max(Math.abs(iterate.current().x[i]), floor);
    }

    /** Returns the multiple of the direction at which a variable has first moved by its size, or by {@code least}. */
    public double stepToDouble(double[] direction, double least) {
        double step = Double.POSITIVE_INFINITY;
        for (int i = 0; i < direction.length; i++) {
            step = Math.min(step, Math.max(least, generous(i)) / Math.abs(direction[i]));
        }
        return step;
    }

    private double unit(int i) {
        if (units[i] > 0) {
            return units[i];
        }
        double largest = Math.max(largestAtStart, iterate.current().largestX);
        return largest > Float.MIN_NORMAL ? Math.min(1, largest) : 1;
    }

    /** Returns whether the latest step or trial moved no variable by more than this fraction of its size. */
    public boolean isStepWithin(double fraction) {
        for (int i = 0; i < units.length; i++) {
            if (Math.abs(iterate.current().x[i] - iterate.previous().x[i]) > fraction * of(i)) {
                return false;
            }
        }
        return true;
    }

    void exchange(Fields fields) {
        largestAtStart = fields.number("start.largest", largestAtStart);
        fields.vector("start.units", units);
    }
}
