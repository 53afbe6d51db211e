package org.adjoint4j.optim.internal.stop;

import java.util.Optional;
import java.util.SplittableRandom;
import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.run.TypicalSizes;
import org.adjoint4j.optim.internal.state.Fields;

/**
 * The stopping test for a minimum whose Hessian is singular, such as that of a sum of fourth powers. There f settles
 * long before x does, and x would creep on for thousands of steps that change nothing.
 */
final class Creep {
    private static final long FIRST_CHECK = 500; // in calls; a shorter run is left to the test on the gradient

    /** Its square is the rounding unit. */
    private static final double TOLERANCE = 1e-8;

    private final Run run;
    private long markedCost;
    private double recentFall;
    private double totalFall;

    Creep(Run run) {
        this.run = run;
    }

    /**
     * Returns the test if it is met: over the last third of the run, f fell by less than a relative change of x by the
     * tolerance raises it, and by less than the tolerance squared of its whole fall. The first alone would be misled
     * by one stiff variable, and the second by a very high start.
     */
    Optional<String> afterStep() {
        recentFall += run.iterate().lastFall();
        totalFall += run.iterate().lastFall();
        long calls = run.budget().cost() - markedCost;
        if (calls < Math.max(FIRST_CHECK, markedCost / 2)) {
            return Optional.empty();
        }
        double fall = recentFall;
        markedCost += calls;
        recentFall = 0;
        String text = "the last %d calls lowered f by %.2g, less than a relative change of %.0e in x raises it";
        return isNegligible(fall) ? Optional.of(Text.format(text, calls, fall, TOLERANCE)) : Optional.empty();
    }

    /** The same test for a run that cannot go on, applied to all that the gradient still promises. */
    Optional<String> atStall(double workingPromise) {
        double promise = workingPromise / run.iterate().scale();
        return isNegligible(promise)
                ? Optional.of(Text.format(
                        "doubling or zeroing the variables promises to lower f by %.2g, less than a relative change of %.0e in x raises it",
                        promise, TOLERANCE))
                : Optional.empty();
    }

    private boolean isNegligible(double fall) {
        return fall > 0 && fall <= TOLERANCE * TOLERANCE * totalFall && fall <= rise();
    }

    /** Returns ½ s·Hs, in the user's units, for a random step s of the tolerance's relative size. */
    private double rise() {
        SplittableRandom random = new SplittableRandom(1);
        TypicalSizes sizes = run.iterate().sizes();
        Point there = run.sampler().probe(TOLERANCE, i -> random.nextDouble(-1, 1) * sizes.generous(i));
        double scale = run.iterate().scale();
        return there.isFinite() ? 0.5 * new Secant(there, run.current()).curvature() / scale : 0;
    }

    void exchange(Fields fields) {
        markedCost = fields.count("creep.markedCost", markedCost);
        recentFall = fields.number("creep.recentFall", recentFall);
        totalFall = fields.number("creep.totalFall", totalFall);
    }
}
