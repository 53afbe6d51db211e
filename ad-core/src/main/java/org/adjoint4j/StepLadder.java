package org.adjoint4j;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.GradientCheck.Verdict;

/**
 * Judges a claimed slope of a function of one variable at 0, from differences over ever shorter steps.
 *
 * <p>No one step suits all functions: a long one meets curvature and a short one noise. So each rung of the ladder gets
 * a Richardson extrapolation, with an error that is measured against its neighbours, and only a rung whose error is
 * small enough may speak for or against the claim.
 */
final class StepLadder {
    /** The slopes on either side, which are equal unless there is a kink. */
    record Slope(double below, double above, double uncertainty, Verdict verdict) {
        double middle() {
            return Double.isNaN(below) ? above : Double.isNaN(above) ? below : (below + above) / 2;
        }

        Slope dividedBy(double scale) {
            return new Slope(below / scale, above / scale, uncertainty / scale, verdict);
        }
    }

    private record Estimate(double value, double error) {
        boolean excludes(double other) {
            return Math.abs(value - other) > CONFIDENCE * error;
        }
    }

    /** The difference quotients over one step, and the error that noise gives them. */
    private record Quotients(double step, double below, double above, double noise) {}

    /**
     * What four successive steps say.
     *
     * @param gap the slope above less the slope below
     * @param curvature the size of the second derivative
     */
    private record Rung(Estimate slope, Estimate gap, double curvature) {
        boolean hasKink() {
            return gap.excludes(0) && Math.abs(gap.value()) > AGREEMENT * Math.abs(slope.value());
        }
    }

    private static final double FIRST_STEP = 0x1p-6; // short enough for the extrapolation to hold on most functions
    private static final double LAST_STEP = 0x1p-36; // a shorter step would leave the quotient under five digits
    private static final int RATIO = 4; // a power of two keeps steps exact, and 4 spans the range in 16 of them
    private static final int MOST_STEPS = 40; // bounds the cost for a tiny variable
    private static final int STEPS_IN_RUNG = 4; // three limits: an estimate, and a neighbour on each side
    private static final double CONFIDENCE = 8; // an error is only estimated, so it gets a wide margin

    /** A gradient that is computed in float passes. */
    private static final double AGREEMENT = 1e-6;

    private static final Comparator<Rung> MOST_ACCURATE =
            Comparator.comparingDouble(rung -> rung.slope().error());

    private final DoubleUnaryOperator line;
    private final double value;
    private final double noise;
    private final double claimed;
    private final List<Quotients> steps = new ArrayList<>();

    StepLadder(DoubleUnaryOperator line, double value, double noise, double claimed) {
        this.line = line;
        this.value = value;
        this.noise = noise;
        this.claimed = claimed;
    }

    /** Takes the size of the smallest variable, at most 1, and a slope against which errors may be measured. */
    Slope judge(double smallest, double negligible) {
        for (double step = FIRST_STEP; step >= LAST_STEP * smallest && steps.size() < MOST_STEPS; step /= RATIO) {
            descend(step);
            if (isSettled()) {
                break;
            }
        }
        Quotients last = steps.get(steps.size() - 1);
        boolean below = Double.isFinite(last.below());
        boolean above = Double.isFinite(last.above());
        List<Rung> rungs = rungs(below, above);
        if (rungs.isEmpty()) {
            return new Slope(Double.NaN, Double.NaN, Double.NaN, Verdict.NOT_FINITE);
        }
        Slope slope = jumps(last)
                ? new Slope(last.below(), last.above(), Double.POSITIVE_INFINITY, Verdict.KINK)
                : weigh(rungs, negligible);
        Verdict verdict = Double.isFinite(claimed) ? slope.verdict() : Verdict.NOT_FINITE;
        return new Slope(
                below ? slope.below() : Double.NaN, above ? slope.above() : Double.NaN, slope.uncertainty(), verdict);
    }

    private void descend(double step) {
        double low = line.applyAsDouble(-step);
        double high = line.applyAsDouble(step);
        double rounding =
                Math.max(Double.isFinite(low) ? Math.ulp(low) : 0, Double.isFinite(high) ? Math.ulp(high) : 0);
        steps.add(new Quotients(step, (value - low) / step, (high - value) / step, (noise + rounding) / step));
    }

    /** Whether the claim is confirmed as well as it can be: to AGREEMENT, or until noise is 100 times the error. */
    private boolean isSettled() {
        List<Rung> rungs = rungs(true, true);
        if (rungs.isEmpty()) {
            return false;
        }
        Rung best = Collections.min(rungs, MOST_ACCURATE);
        double error = best.slope().error();
        return agrees(best)
                && rungs.stream().noneMatch(Rung::hasKink)
                && (Math.max(error, best.gap().error() / 100) <= AGREEMENT * Math.abs(claimed)
                        || steps.get(steps.size() - 1).noise() > 100 * error);
    }

    private List<Rung> rungs(boolean below, boolean above) {
        List<Rung> rungs = new ArrayList<>();
        for (int k = 0; k + STEPS_IN_RUNG <= steps.size(); k++) {
            List<Quotients> four = steps.subList(k, k + STEPS_IN_RUNG);
            double blur = four.get(2).noise();
            Rung rung;
            if (below && above) {
                IntToDoubleFunction gaps =
                        i -> four.get(i).above() - four.get(i).below();
                Estimate slope =
                        extrapolate(i -> (four.get(i).above() + four.get(i).below()) / 2, 2, blur);
                double curvature = Math.abs(gaps.applyAsDouble(0)) / four.get(0).step();
                rung = new Rung(slope, extrapolate(gaps, 1, 3 * blur), curvature);
            } else {
                Estimate side = extrapolate(
                        i -> above ? four.get(i).above() : four.get(i).below(), 1, 2 * blur);
                rung = new Rung(side, new Estimate(0, 0), 0);
            }
            if (Double.isFinite(rung.slope().error())) {
                rungs.add(rung);
            }
        }
        return rungs;
    }

    /** Takes four values whose error falls with the given power of the step. */
    private static Estimate extrapolate(IntToDoubleFunction values, int order, double blur) {
        double[] limits = new double[STEPS_IN_RUNG - 1];
        for (int i = 0; i < limits.length; i++) {
            double finer = values.applyAsDouble(i + 1);
            limits[i] = finer + (finer - values.applyAsDouble(i)) / (Math.pow(RATIO, order) - 1);
        }
        double error = Math.max(Math.abs(limits[1] - limits[0]) / RATIO, Math.abs(limits[2] - limits[1]));
        return new Estimate(limits[1], error + blur);
    }

    /** Whether a quotient is far above noise and claim, and has grown over a rung: 64 times at a jump, 8 at a root. */
    private boolean jumps(Quotients last) {
        Quotients earlier = steps.get(steps.size() - STEPS_IN_RUNG);
        double floor = 1000 * last.noise() + 10 * Math.abs(claimed);
        return Math.abs(last.below()) > Math.max(floor, 4 * Math.abs(earlier.below()))
                || Math.abs(last.above()) > Math.max(floor, 4 * Math.abs(earlier.above()));
    }

    private Slope weigh(List<Rung> rungs, double negligible) {
        int lastKink = rungs.size() - 1;
        while (lastKink >= 0 && !rungs.get(lastKink).hasKink()) {
            lastKink--;
        }
        if (lastKink < 0) {
            return smooth(rungs, negligible);
        }
        // A kink nearby shows on long steps only, and is none of this point's if short steps can rule it out.
        Rung kink = rungs.stream().filter(Rung::hasKink).min(MOST_ACCURATE).orElseThrow();
        List<Rung> finer = rungs.subList(lastKink + 1, rungs.size());
        double gap = kink.gap().value();
        boolean ruledOut = finer.stream()
                .anyMatch(rung -> Math.abs(rung.gap().value()) + rung.gap().error() < Math.abs(gap) / CONFIDENCE);
        if (ruledOut) {
            return smooth(finer, negligible);
        }
        double middle = kink.slope().value();
        double error = kink.slope().error() + kink.gap().error();
        // At a kink, any slope between the two sides is fair: half the gap, and a little for its error.
        boolean between = Math.abs(claimed - middle) <= 0.51 * Math.abs(gap) + CONFIDENCE * error + tolerance(kink);
        return new Slope(middle - gap / 2, middle + gap / 2, error, between ? Verdict.KINK : Verdict.WRONG);
    }

    private Slope smooth(List<Rung> rungs, double negligible) {
        Rung best = Collections.min(rungs, MOST_ACCURATE);
        if (!agrees(best)) {
            // Steps can be too long to see a narrow feature, or too short to see a rounded term. If others confirm the
            // claim, and are accurate enough to contradict this rung, then that is no coincidence.
            double rival = best.slope().value();
            best = rungs.stream()
                    .filter(rung -> agrees(rung) && rung.slope().excludes(rival))
                    .min(MOST_ACCURATE)
                    .orElse(best);
        }
        Estimate slope = best.slope();
        double size = Math.max(Math.max(Math.abs(claimed), negligible), FIRST_STEP * best.curvature());
        boolean flat = slope.value() == 0 && size == 0;
        boolean accurate = flat || slope.error() <= 1e-3 * size; // the three digits that CORRECT promises
        Verdict verdict = !agrees(best) ? Verdict.WRONG : accurate ? Verdict.CORRECT : Verdict.NOISY;
        return new Slope(slope.value(), slope.value(), slope.error(), verdict);
    }

    private boolean agrees(Rung rung) {
        return Math.abs(rung.slope().value() - claimed)
                <= CONFIDENCE * rung.slope().error() + tolerance(rung);
    }

    /** What rounding does to a right gradient. Near a minimum that is the curvature times the rounding of x. */
    private double tolerance(Rung rung) {
        return AGREEMENT * Math.abs(claimed) + 1e-13 * rung.curvature();
    }
}
