package org.adjoint4j.optim.internal.search;

import org.adjoint4j.optim.internal.run.Trial;

/** Guesses where a line has its minimum. Each formula returns NaN where it has no answer. */
public final class Interpolation {
    private Interpolation() {}

    /** The minimum of the cubic with the values and slopes of two trials: Nocedal and Wright (2006), eq. (3.59). */
    static double cubic(Trial a, Trial b) {
        double width = b.step() - a.step();
        double d1 = a.slope() + b.slope() - 3 * (b.change() - a.change()) / width;
        double size = Math.max(Math.abs(d1), Math.max(Math.abs(a.slope()), Math.abs(b.slope())));
        double radicand = (d1 / size) * (d1 / size) - (a.slope() / size) * (b.slope() / size);
        double d2 = Math.copySign(size * Math.sqrt(radicand), width);
        return a.step() + width * (d2 + d1 - a.slope()) / (b.slope() - a.slope() + 2 * d2);
    }

    /** The zero of the line through two slopes. */
    static double secant(Trial a, Trial b) {
        return a.step() + (b.step() - a.step()) * (a.slope() / (a.slope() - b.slope()));
    }

    /**
     * The minimum between a trial that goes down and one that went too far. If f grows faster than a cubic, which would
     * then cut the step by a third at most, it fits slope · t + c · tᵖ instead.
     */
    public static double afterOvershoot(Trial low, Trial high) {
        double width = high.step() - low.step();
        double rise = high.slope() - low.slope();
        double excess = high.change() - low.change() - low.slope() * width;
        double power = rise * width / excess;
        if (power > 3 && excess > 0 && high.slope() > 0 && high.change() > low.change()) {
            // StrictMath, because the JIT's own pow may round differently from the interpreter's.
            return low.step() + width * StrictMath.pow(-low.slope() / rise, 1 / (power - 1));
        }
        return cubic(low, high);
    }

    /** Returns the fraction of a step to keep after so many trials in a row were not finite. */
    public static double retreat(int failures) {
        return Math.scalb(1.0, -Math.min(2 * failures - 1, 40));
    }

    /** Returns the guess if it lies in the range, else the nearer end, or {@code fallback} for NaN. */
    public static double clamp(double guess, double least, double most, double fallback) {
        return Double.isNaN(guess) ? fallback : Math.min(Math.max(guess, least), most);
    }
}
