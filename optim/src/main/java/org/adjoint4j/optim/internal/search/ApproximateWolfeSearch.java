package org.adjoint4j.optim.internal.search;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Trial;
import org.jspecify.annotations.Nullable;

/**
 * The search of Hager and Zhang (2005). It brackets a change of sign in the slope and closes in by pairs of secant
 * steps. Values only have to stay below the first, up to rounding, so it keeps its accuracy where f is flat.
 */
public final class ApproximateWolfeSearch {
    private static final double DECREASE = 0.1; // their δ
    private static final double CURVATURE = 0.9; // their σ
    private static final double GROWTH = 5; // ρ of their code, CG_DESCENT

    /** A pair of secant steps that leaves more than this share of the bracket is followed by a bisection: their γ. */
    private static final double SLOW_SHRINKING = 0.66;

    private final Line line;
    private Trial low;
    private @Nullable Trial high;
    private @Nullable Trial found;
    private int count;

    private ApproximateWolfeSearch(Line line) {
        this.line = line;
        low = line.origin();
    }

    /** Is a {@link Search} that remembers nothing from one line to the next. */
    public static boolean search(Search.Proposal proposal) {
        return new ApproximateWolfeSearch(proposal.line()).close(proposal);
    }

    private boolean close(Search.Proposal proposal) {
        Trial first = probe(proposal.step());
        double refined = Interpolation.secant(line.origin(), first);
        if (found != null && proposal.interpolate() && Math.abs(refined / first.step() - 1) > 1e-3) {
            found = null;
            probe(refined);
        }
        while (isOpen()) {
            if (high == null) {
                probe(low.step() * (count < 8 ? GROWTH : 1e4));
            } else {
                shrink(high);
            }
        }
        return found != null
                ? line.accept(found)
                : low.change() < -line.run().iterate().noise() && line.accept(low);
    }

    private boolean isOpen() {
        return found == null && count < Search.MOST_TRIALS && (high == null || width() > 1e-9 * high.step());
    }

    private double width() {
        return high == null ? Double.POSITIVE_INFINITY : high.step() - low.step();
    }

    private void shrink(Trial oldHigh) {
        Trial oldLow = low;
        double oldWidth = width();
        if (!(oldHigh.slope() >= 0)) { // too high, or not finite, with no change of sign to aim at
            probe(low.step() + oldWidth * (low.step() == 0 ? Interpolation.retreat(count) : 0.5));
            return;
        }
        double guess = Interpolation.secant(oldLow, oldHigh);
        if (isInside(guess)) {
            Trial trial = probe(guess);
            double second = Interpolation.secant(trial.slope() < 0 ? oldLow : oldHigh, trial);
            if (isOpen() && isInside(second)) {
                probe(second);
            }
        }
        if (isOpen() && width() > SLOW_SHRINKING * oldWidth) {
            probe(low.step() + width() / 2);
        }
    }

    private boolean isInside(double step) {
        return step > low.step() && step < low.step() + width();
    }

    private Trial probe(double step) {
        count++;
        Trial trial = line.at(step);
        boolean lowEnough = trial.change() <= line.run().iterate().noise();
        boolean approximate = lowEnough && trial.slope() <= (2 * DECREASE - 1) * line.slope();
        if (trial.slope() >= CURVATURE * line.slope() && (trial.decreasesBy(DECREASE) || approximate)) {
            found = trial;
        }
        if (lowEnough && trial.slope() < 0) {
            low = trial;
        } else {
            high = trial;
        }
        return trial;
    }
}
