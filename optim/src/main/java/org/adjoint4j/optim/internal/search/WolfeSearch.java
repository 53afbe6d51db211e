package org.adjoint4j.optim.internal.search;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Trial;

/**
 * Finds a step that meets the weak or the strong Wolfe conditions, by bracketing and safeguarded cubic steps: Gilbert
 * and Lemaréchal (1989), eqs. (2.5), (2.6) and §2.6.
 */
public final class WolfeSearch implements Search {
    /** The share of the bracket, at each end, that a new trial avoids, so that it shrinks. It triples while needed. */
    private static final double FIRST_MARGIN = 0.01;

    private static final double LARGEST_MARGIN = 0.3; // at a half, the search would only bisect

    private final double decrease;
    private final double curvature;
    private final boolean strong;

    public WolfeSearch(double decrease, double curvature, boolean strong) {
        this.decrease = decrease;
        this.curvature = curvature;
        this.strong = strong;
    }

    @Override
    public boolean search(Proposal proposal) {
        Line line = proposal.line();
        Trial low = line.origin();
        Trial high = null;
        double step = proposal.step();
        double margin = FIRST_MARGIN;
        int failures = 0;
        for (int count = 0; count < MOST_TRIALS; count++) {
            Trial trial = line.at(step);
            Trial before = low;
            boolean lower = trial.decreasesBy(decrease);
            if (lower && isFlatEnough(trial, line.slope())) {
                double refined = count == 0 && proposal.interpolate() ? Interpolation.cubic(low, trial) : step;
                if (!(Math.abs(refined - step) > 1e-3 * step && refined > 0)) {
                    return line.accept(trial);
                }
                step = Math.min(refined, 10 * step);
                continue;
            }
            if (!trial.moved() || (lower && trial.slope() < 0)) {
                low = trial;
            } else {
                high = trial;
            }
            failures = trial.isFinite() ? 0 : failures + 1;
            if (high == null) {
                step = extrapolate(before, low, count, line.run().box().restricts());
                continue;
            }
            double width = high.step() - low.step();
            if (width <= 1e-9 * high.step() || (low.moved() && count >= 20)) {
                break;
            }
            if (!high.isFinite()) {
                step = low.step() + width * (low.step() == 0 ? Interpolation.retreat(failures) : 0.5);
                continue;
            }
            double guess = Interpolation.afterOvershoot(low, high);
            step = Interpolation.clamp(
                    guess, low.step() + margin * width, high.step() - margin * width, low.step() + width / 2);
            // Cutting a first step by a hundred again and again is progress, and needs no wider margin.
            boolean held = step != guess && (low.step() > 0 || step < guess);
            margin = held ? Math.min(3 * margin, LARGEST_MARGIN) : FIRST_MARGIN;
        }
        // At a kink or the edge of the domain no step meets both conditions. A real decrease is still worth having.
        return low.change() < -line.run().iterate().noise() && line.accept(low);
    }

    private boolean isFlatEnough(Trial trial, double firstSlope) {
        return trial.slope() >= curvature * Math.min(0, trial.firstSlope())
                && (!strong || trial.slope() <= -curvature * firstSlope);
    }

    private static double extrapolate(Trial before, Trial low, int count, boolean boxed) {
        double farthest = low.step() * (count < 3 ? 10 : count < 8 ? 100 : 1e4);
        if (boxed && low.slope() <= low.firstSlope()) {
            return low.step() * 1e4; // no curvature, so only the bounds will end the descent
        }
        double guess = Interpolation.cubic(before, low);
        if (!(guess > low.step()) && low.slope() > before.slope()) {
            guess = Interpolation.secant(before, low);
        }
        double nearest = low.step() * (count < 2 ? 1.1 : 2);
        return guess > low.step() && low.moved() ? Math.min(Math.max(guess, nearest), farthest) : farthest;
    }
}
