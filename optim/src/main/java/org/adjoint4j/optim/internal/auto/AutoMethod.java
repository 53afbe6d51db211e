package org.adjoint4j.optim.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.optim.internal.model.WholeHessian;
import org.adjoint4j.optim.internal.newton.SaddleEscape;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.MoreSorensen;
import org.adjoint4j.optim.internal.trust.RelativeSubproblem;
import org.adjoint4j.optim.internal.trust.Subproblem;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;
import org.jspecify.annotations.Nullable;

/**
 * The default solver: a race between L-BFGS and Newton's method, all moving the same point.
 *
 * <p>L-BFGS leads at first. A leader whose gradient keeps falling fast is left alone. Otherwise a rival runs a lap, and
 * takes the lead if it gains more per call. Each challenge that fails doubles the wait for the next, so a rival that is
 * of no use costs little. Only calls are counted, never time, so that runs repeat exactly.
 */
public final class AutoMethod implements Method {
    /** Up to here a whole Hessian is cheap enough to check every result with. */
    public static final int SMALL = 200;

    /** Up to here a whole Hessian is tried on a problem that has resisted for long. Its matrices then take 128 MB. */
    private static final int LARGEST_DENSE = 2000;

    private static final int SADDLE_PRODUCTS = 30;

    /** A Newton method needs a few steps to find its radius or its preconditioner. */
    private static final int LEAST_STEPS = 4;

    private static final int LONGEST_WAIT = 32;

    private final Run run;
    private final Entrant firstOrder;
    private final Entrant byProducts;
    private final Entrant dense = new Entrant("trust-exact", unused -> denseNewton());
    private @Nullable WholeHessian whole;

    private Entrant leader;
    private Entrant running;

    /** Null between turns: only one method holds memory at a time. */
    private @Nullable Method method;

    private Lap lap;
    private Lap leadersLap;
    private double lowestNorm;
    private int wait = 1;
    private int lapsToWait = 2;
    private int challenges;

    public AutoMethod(Run run, Entrant firstOrder, Entrant byProducts) {
        this.run = run;
        this.firstOrder = firstOrder;
        this.byProducts = byProducts;
        leader = firstOrder;
        running = firstOrder;
        lap = new Lap(run);
        leadersLap = new Lap(run);
        lowestNorm = run.gradientNorm(run.current());
        run.choose(firstOrder.name());
    }

    @Override
    public boolean advance() {
        if (lap.steps() >= LEAST_STEPS && lap.cost() >= lapCost()) {
            endLap();
        }
        if (step()) {
            return true;
        }
        for (Entrant rival : rivalsOf(running)) {
            lead(rival);
            if (step()) {
                return true;
            }
        }
        return false;
    }

    /** The gradient alone can tell neither a saddle nor the floor of a very narrow valley from a minimum. */
    @Override
    public boolean improveStationaryPoint() {
        if (run.size() > SMALL && !running.equals(dense)) {
            method = null;
            return SaddleEscape.byProducts(run, SADDLE_PRODUCTS);
        }
        if (!running.equals(dense)) {
            lead(dense);
            if (step()) {
                return true;
            }
        }
        return SaddleEscape.byFactoring(run, whole());
    }

    /** Saves the race, and the memory of L-BFGS if that is running. A Newton method builds its model again. */
    @Override
    public void exchange(Fields fields) {
        if (fields instanceof SavedFile file && !file.has("auto.leader")) {
            return;
        }
        List<Entrant> entrants = List.of(firstOrder, byProducts, dense);
        leader = entrants.get(fields.upTo("auto.leader", entrants.indexOf(leader), 2));
        running = entrants.get(fields.upTo("auto.running", entrants.indexOf(running), 2));
        lowestNorm = fields.number("auto.lowestNorm", lowestNorm);
        wait = fields.upTo("auto.wait", wait, LONGEST_WAIT);
        lapsToWait = fields.upTo("auto.lapsToWait", Math.max(0, lapsToWait), LONGEST_WAIT);
        challenges = fields.upTo("auto.challenges", challenges, Integer.MAX_VALUE);
        lap.exchange("auto.lap", fields);
        leadersLap.exchange("auto.leadersLap", fields);
        if (fields.flag("auto.triedDense", whole != null)) {
            whole();
        }
        if (fields.flag("auto.started", method != null)) {
            method().exchange(fields);
        }
    }

    private Method method() {
        if (method == null) {
            method = running.start().apply(run);
        }
        return method;
    }

    private boolean step() {
        if (!method().advance()) {
            return false;
        }
        run.choose(running.name());
        lap.extend();
        return true;
    }

    private long lapCost() {
        return Math.max(10 + 2L * Math.min(run.size(), 1000), run.budget().cost() / 20);
    }

    private void endLap() {
        Lap ended = lap;
        lap = new Lap(run);
        boolean fast = ended.lowestNorm() < 0.01 * lowestNorm;
        lowestNorm = Math.min(lowestNorm, ended.lowestNorm());
        if (running.equals(leader)) {
            leadersLap = ended;
            lapsToWait--;
            if (!fast) {
                challenge();
            }
        } else if (fast || ended.beats(leadersLap)) {
            leader = running;
            wait = 2;
            lapsToWait = wait;
        } else {
            wait = Math.min(2 * wait + 2, LONGEST_WAIT);
            lapsToWait = wait;
            handTo(leader);
        }
    }

    private void challenge() {
        List<Entrant> rivals = rivalsOf(leader);
        if (run.size() > SMALL && whole == null && rivals.contains(dense)) {
            handTo(dense); // it has just become affordable, and has waited long enough
        } else if (lapsToWait <= 0) {
            handTo(rivals.get(challenges++ % rivals.size()));
        }
    }

    private List<Entrant> rivalsOf(Entrant entrant) {
        List<Entrant> rivals = new ArrayList<>(List.of(firstOrder));
        long size = run.size();
        if (size > SMALL) {
            rivals.add(byProducts);
        }
        // After n² / 50 steps of L-BFGS, its arithmetic has cost about as much as a few factorizations will.
        boolean earned = size <= LARGEST_DENSE && run.budget().cost() >= size * size / 50;
        if (size <= SMALL || (earned && 100 * size * size < Runtime.getRuntime().maxMemory())) {
            rivals.add(dense);
        }
        rivals.remove(entrant);
        return rivals;
    }

    private void lead(Entrant entrant) {
        handTo(entrant);
        leader = entrant;
        lapsToWait = wait;
    }

    private void handTo(Entrant entrant) {
        running = entrant;
        method = null;
        lap = new Lap(run);
    }

    private Method denseNewton() {
        Subproblem exact = new BoxSubproblem(new MoreSorensen(run.budget()::requireTime, 0.05));
        return new TrustRegionMethod(run, whole(), new RelativeSubproblem(run, exact));
    }

    private WholeHessian whole() {
        if (whole == null) {
            whole = new WholeHessian(run);
        }
        return whole;
    }
}
