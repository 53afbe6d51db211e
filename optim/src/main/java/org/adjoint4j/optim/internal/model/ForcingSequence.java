package org.adjoint4j.optim.internal.model;

/** How accurately each Newton system of a run is solved. Only ratios of gradients enter, never the scale of f. */
public final class ForcingSequence {
    private static final double LOOSEST = 0.5; // as in Nocedal and Wright (2006), algorithm 7.1
    private static final double TIGHTEST = 1e-6; // differenced products are no more accurate

    /** The last system of a run is mostly solved in vain. This floor saves a tenth of the benchmark's products. */
    private static final double TIGHTEST_ADAPTIVE = 0.03;

    /** The choices of {@code TruncatedNewton.Forcing}, under the same names. */
    public enum Rule {
        CONSTANT,
        SUPERLINEAR,
        QUADRATIC,
        ADAPTIVE
    }

    private final Rule rule;
    private double firstNorm = Double.NaN;
    private double lastNorm = Double.NaN;
    private double last = LOOSEST;

    public ForcingSequence(Rule rule) {
        this.rule = rule;
    }

    /** Returns the residual norm to reach at a new point, where the gradient has this norm. */
    public double next(double norm) {
        if (Double.isNaN(firstNorm)) {
            firstNorm = norm;
            lastNorm = norm;
        }
        double fall = norm / lastNorm;
        double term = switch (rule) {
            case CONSTANT -> 0.1;
            case SUPERLINEAR -> Math.sqrt(norm / firstNorm);
            case QUADRATIC -> norm / firstNorm;
            // The second argument keeps one lucky step from tightening the term all at once.
            case ADAPTIVE ->
                Math.max(0.9 * fall * fall, 0.9 * last * last > 0.1 ? 0.9 * last * last : TIGHTEST_ADAPTIVE);
        };
        last = term < LOOSEST ? Math.max(term, TIGHTEST) : LOOSEST;
        lastNorm = norm;
        return last * norm;
    }
}
