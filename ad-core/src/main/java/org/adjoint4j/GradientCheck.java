package org.adjoint4j;

import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * Holds the gradient of any {@link Objective} against differences of its values, and tells a wrong gradient from a kink
 * or from noise.
 *
 * <pre>{@code
 * GradientCheck check = GradientCheck.of(objective, x);
 * if (check.verdict() != GradientCheck.Verdict.CORRECT) System.out.println(check);
 * }</pre>
 *
 * <p>Up to 256 variables are checked one by one, with 8 to 80 values each. More are checked in 64 groups along fixed
 * random directions, and the worst groups are halved down to single variables, so the cost hardly grows with their
 * number. Steps reach max(|x[i]|, 1) / 32 and ignore a solver's bounds. A point near {@code x} at which the objective
 * throws or is not finite counts as outside its domain.
 */
public final class GradientCheck {
    /** What the differences say. Of several verdicts, the one declared last counts. */
    public enum Verdict {
        /** The gradient agrees with differences that are good to three digits or more. */
        CORRECT,
        /** No disagreement was found, but the values are too noisy to confirm three digits. */
        NOISY,
        /** The function has a kink or a jump at this point, and so has no gradient here. */
        KINK,
        /** The value or the gradient is NaN or infinite, or the function is finite on neither side of the point. */
        NOT_FINITE,
        /** The gradient differs from the function's slope by far more than the differences' error. */
        WRONG
    }

    /** The check of one entry of the gradient. */
    public static final class Component {
        private final int index;
        private final double claimed;
        private final StepLadder.Slope slope;

        Component(int index, double claimed, StepLadder.Slope slope) {
            this.index = index;
            this.claimed = claimed;
            this.slope = slope;
        }

        /** Returns the variable's position in x. */
        public int index() {
            return index;
        }

        /** Returns the objective's entry. */
        public double claimed() {
            return claimed;
        }

        /** Returns the slope that differences find just below x[index], or NaN if they find none. */
        public double below() {
            return slope.below();
        }

        /** Returns the slope just above; the same as {@link #below()} where the function is smooth. */
        public double above() {
            return slope.above();
        }

        /** Returns an estimate of the error in those slopes. */
        public double uncertainty() {
            return slope.uncertainty();
        }

        /** Returns what follows from them. */
        public Verdict verdict() {
            return slope.verdict();
        }

        @Override
        public String toString() {
            return "gradient[" + index + "] is " + claimed + "; differences give " + below() + " below and " + above()
                    + " above, to within " + uncertainty() + ": " + verdict();
        }
    }

    private final Verdict verdict;
    private final String finding;
    private final List<Component> worst;

    GradientCheck(Verdict verdict, String finding, List<Component> worst) {
        this.verdict = verdict;
        this.finding = finding;
        this.worst = worst;
    }

    /**
     * Checks the gradient at {@code x}, which is not modified. An exception at {@code x} itself reaches the caller.
     *
     * @throws IllegalArgumentException if an entry of {@code x} is not finite
     */
    public static GradientCheck of(Objective f, double[] x) {
        Objects.requireNonNull(f, "f");
        for (int i = 0; i < x.length; i++) {
            if (!Double.isFinite(x[i])) {
                throw new IllegalArgumentException("x[" + i + "] is " + x[i] + ", but must be finite");
            }
        }
        return new GradientChecker(f, x.clone()).check();
    }

    /** Returns the verdict on the whole gradient. */
    public Verdict verdict() {
        return verdict;
    }

    /** Returns up to ten of the entries that were checked singly, the worst first. */
    public List<Component> worst() {
        return worst;
    }

    /** Returns the verdict with its cause and what to do, then a table of the worst entries. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(verdict + ": " + finding);
        if (!worst.isEmpty()) {
            text.append(row("entry", "verdict", "gradient", "differences"));
        }
        for (Component entry : worst) {
            text.append(row("[" + entry.index() + "]", entry.verdict().name(), number(entry.claimed()), slopes(entry)));
        }
        return text.toString();
    }

    private static String row(String entry, String verdict, String claimed, String measured) {
        return String.format(Locale.ROOT, "\n  %-9s %-10s %16s   %s", entry, verdict, claimed, measured);
    }

    private static String slopes(Component entry) {
        if (Double.isNaN(entry.below()) && Double.isNaN(entry.above())) {
            return "none";
        }
        return entry.below() == entry.above()
                ? String.format(Locale.ROOT, "%s +- %.0e", number(entry.above()), entry.uncertainty())
                : number(entry.below()) + " below, " + number(entry.above()) + " above";
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.9g", value);
    }
}
