package org.adjoint4j.optim.internal.stop;

import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.TypicalSizes;
import org.adjoint4j.optim.internal.state.Fields;

/**
 * The default stopping test: each entry of the gradient is smaller than its own change when the variables move by a
 * tiny fraction of their size. That is a componentwise backward error, so neither the scale of f, nor its offset, nor
 * the gradient at the start enters it.
 *
 * <p>The change is measured, by evaluating next to the point. That is done only once the steps have become short.
 */
public final class Stationarity {
    private static final double TOLERANCE = 1e-10; // leaves six digits for the rounding in a gradient

    /** The tolerance once rounding has stopped the method, which a noisy gradient can do before the first is met. */
    private static final double TOLERANCE_AT_STALL = 1e-7;

    private static final double SHORT_STEP = 1e-8; // after a longer step a probe would mostly be in vain
    private static final int MOST_PROBES = 12; // keeps the cost of a test the same at any n

    private final Run run;
    private final TypicalSizes sizes;
    private double startNorm;
    private final Creep creep;

    private long nextIteration;
    private double nextNorm;

    public Stationarity(Run run) {
        this.run = run;
        sizes = run.iterate().sizes();
        creep = new Creep(run);
        startNorm = run.gradientNorm();
    }

    public void exchange(Fields fields) {
        startNorm = fields.number("start.gradientNorm", startNorm);
        nextIteration = fields.count("test.nextIteration", nextIteration);
        nextNorm = fields.number("test.nextNorm", nextNorm);
        creep.exchange(fields);
    }

    /** Returns the test that the current point meets, if any. {@code stepped} says that a step has just led to it. */
    public Optional<String> test(double gradientNorm, boolean stepped) {
        if (gradientNorm == 0) {
            return Optional.of(run.box().restricts() ? "the projected gradient is zero" : "the gradient is zero");
        }
        Optional<String> settled = stepped ? creep.afterStep() : Optional.empty();
        if (settled.isPresent()) {
            return settled;
        }
        long iterations = run.budget().iterations();
        boolean due = iterations >= nextIteration || gradientNorm <= nextNorm;
        if (!stepped || !due || !sizes.isStepWithin(SHORT_STEP)) {
            return Optional.empty();
        }
        nextIteration = iterations + Math.max(10, iterations / 20);
        nextNorm = gradientNorm / 4;
        return probe(TOLERANCE, gradientNorm);
    }

    /** Returns the test that a point meets from which the method cannot go on, if any. */
    public Optional<String> testAtStall(double gradientNorm) {
        return probe(TOLERANCE, gradientNorm)
                .or(() -> probe(TOLERANCE_AT_STALL, gradientNorm))
                .or(() -> creep.atStall(promise()));
    }

    private Optional<String> probe(double tolerance, double gradientNorm) {
        boolean doubtful = isNearPole(tolerance, gradientNorm)
                || isRunningAway()
                || !isExplained(tolerance)
                || isAtKink(tolerance, gradientNorm);
        String text = "the gradient (largest entry %.2g) is zero to within a relative change of %.0e in x";
        return doubtful ? Optional.empty() : Optional.of(Text.format(text, gradientNorm, tolerance));
    }

    /** The gradient also changes fast where f plunges, as log|x| does at 0. But there it has grown on the way. */
    private boolean isNearPole(double tolerance, double gradientNorm) {
        if (gradientNorm <= 1e3 * startNorm) {
            return false;
        }
        Point here = run.current();
        double withinReach = 0;
        for (int i = 0; i < run.size(); i++) {
            double reach = Math.min(tolerance * sizes.of(i), run.box().roomDownhill(i, here));
            withinReach = Math.max(withinReach, Math.abs(here.g()[i]) * reach);
        }
        return withinReach > 1e-6 * run.iterate().decreaseSoFar();
    }

    /** Far enough out along a valley with no bottom, its walls explain any gradient. But that still promises much. */
    private boolean isRunningAway() {
        return run.current().largestX() > 1e3 * Math.max(1, sizes.largestAtStart())
                && promise() > 0.01 * run.iterate().decreaseSoFar();
    }

    /**
     * Across a kink the gradient jumps, however short the step, and whether or not the point is a minimum. A smooth one
     * changes in proportion to the step. This is worth its evaluations only if the gradient has not become small.
     */
    private boolean isAtKink(double tolerance, double gradientNorm) {
        if (gradientNorm <= 1e-8 * startNorm) {
            return false;
        }
        double near = gradientChange(tolerance);
        return near > 0 && gradientChange(1e3 * tolerance) < 3 * near;
    }

    private double gradientChange(double fraction) {
        Point there = evaluateNearby(fraction, true, new SplittableRandom(1));
        double largest = 0;
        for (int i = 0; i < there.g().length; i++) {
            largest = Math.max(largest, Math.abs(there.g()[i] - run.current().g()[i]));
        }
        return there.isFinite() ? largest : Double.NaN;
    }

    private boolean isExplained(double tolerance) {
        Point here = run.current();
        BitSet open = new BitSet(run.size());
        for (int i = 0; i < run.size(); i++) {
            boolean blocked = run.box().roomDownhill(i, here) <= tolerance * sizes.of(i);
            open.set(i, here.g()[i] != 0 && !blocked);
        }
        // One direction can miss an entry by cancellation, so others follow while they close many of the open ones.
        SplittableRandom random = new SplittableRandom(1);
        for (int probe = 0; probe < MOST_PROBES && !open.isEmpty(); probe++) {
            int before = open.cardinality();
            Point there = evaluateNearby(tolerance, probe == 0, random);
            if (!there.isFinite()) {
                return false;
            }
            for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
                open.set(i, Math.abs(there.g()[i] - here.g()[i]) < Math.abs(here.g()[i]));
            }
            if (open.cardinality() > Math.max(before / 2, probe < 2 ? 1 : 0)) {
                return false;
            }
        }
        return open.isEmpty();
    }

    private Point evaluateNearby(double tolerance, boolean downhill, SplittableRandom random) {
        return run.sampler().probe(tolerance, i -> {
            double sign = downhill ? -Math.signum(run.current().g()[i]) : random.nextBoolean() ? 1 : -1;
            return sign * random.nextDouble(0.5, 1) * sizes.of(i);
        });
    }

    /** Returns the decrease that the gradient predicts if every variable moves downhill by its own size. */
    private double promise() {
        Point here = run.current();
        double promise = 0;
        for (int i = 0; i < run.size(); i++) {
            promise += Math.abs(here.g()[i])
                    * Math.min(sizes.generous(i), run.box().roomDownhill(i, here));
        }
        return promise;
    }
}
