package org.adjoint4j.optim.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.adjoint4j.optim.internal.model.ElementSource;
import org.adjoint4j.optim.internal.model.WholeHessian;
import org.adjoint4j.optim.internal.newton.SaddleEscape;
import org.adjoint4j.optim.internal.partitioned.PartitionedMethod;
import org.adjoint4j.optim.internal.partitioned.Work;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.MoreSorensen;
import org.adjoint4j.optim.internal.trust.RelativeSubproblem;
import org.adjoint4j.optim.internal.trust.Subproblem;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;
import org.jspecify.annotations.Nullable;

/**
 * The default solver: a race between L-BFGS, Newton's method and the partitioned method, all moving the same point.
 *
 * <p>L-BFGS leads at first. A leader whose gradient keeps falling fast is left alone. Otherwise a rival runs a lap, and
 * takes the lead if it gains more per call. Each challenge that fails doubles the wait for the next, so a rival that is
 * of no use costs little. The partitioned method is too costly to try on a whim, and so takes the lead when its {@link
 * Scout} says that it will pay. Only counts are compared, never time, so that runs repeat exactly.
 */
public final class Race implements Method {
    /** Up to here a whole Hessian is cheap enough to check every result with, and leaves structure nothing to gain. */
    public static final int SMALL = 200;

    /** Up to here a whole Hessian is tried on a problem that has resisted for long. Its matrices then take 128 MB. */
    private static final int LARGEST_DENSE = 2000;

    /** Every large run pays up to this many products at its end, so only strong negative curvature is looked for. */
    private static final int SADDLE_PRODUCTS = 30;

    /** A Newton method needs a few steps to find its radius or its preconditioner. */
    private static final int LEAST_STEPS = 4;

    /** In laps. A rival that has lost often may yet suit a later part of the run. */
    private static final int LONGEST_WAIT = 32;

    private enum Entrant {
        LBFGS,
        BY_PRODUCTS,
        DENSE,
        PARTITIONED
    }

    private final Run run;
    private final Function<Run, Method> lbfgs;
    private final Function<Run, Method> newton;
    private final String newtonName;
    private final Work work = new Work();

    /** Null if the partitioned method does not take part. */
    private final @Nullable Scout scout;

    private @Nullable WholeHessian whole;
    private Entrant leader = Entrant.LBFGS;
    private Entrant running = Entrant.LBFGS;

    /** Null between turns: only one method holds memory at a time. */
    private @Nullable Method method;

    private Lap lap;
    private Lap leadersLap;

    /** The lap that the others run together, whichever of them finds the steps, against the partitioned method. */
    private Lap relayLap;

    private double lowestNorm;
    private int wait;
    private int lapsToWait;
    private int challenges;

    /** {@code newton} starts a method that needs only products, which the result reports by the given name. */
    public Race(Run run, Function<Run, Method> lbfgs, Function<Run, Method> newton, String newtonName) {
        this.run = run;
        this.lbfgs = lbfgs;
        this.newton = newton;
        this.newtonName = newtonName;
        scout = run.size() > SMALL && ElementSource.isAvailable(run.oracle()) ? new Scout(run) : null;
        lap = new Lap(run);
        leadersLap = new Lap(run);
        relayLap = new Lap(run);
        startAgain();
        run.choices().add(nameOf(Entrant.LBFGS));
    }

    /** Gives L-BFGS the lead and the rivals a clean record, as at the start and after the partitioned method. */
    private void startAgain() {
        wait = 1;
        lead(Entrant.LBFGS);
        lapsToWait = 2;
        challenges = 0;
        whole = null;
        lowestNorm = run.gradientNorm();
    }

    @Override
    public boolean advance() {
        if (scout != null) {
            judgePartitioned(scout);
        }
        if (running == Entrant.PARTITIONED) {
            if (step()) {
                return true;
            }
            retirePartitioned(2 * run.budget().cost() + 100);
        }
        if (lap.steps() >= LEAST_STEPS && lap.cost() >= lapCost()) {
            endLap();
        }
        if (!step() && !stepByRival()) {
            return false;
        }
        if (scout != null) {
            relayLap.extend();
            scout.afterStep();
        }
        return true;
    }

    private boolean stepByRival() {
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
        retirePartitioned(0);
        if (run.size() > SMALL && running != Entrant.DENSE) {
            method = null;
            return SaddleEscape.byProducts(run, SADDLE_PRODUCTS);
        }
        if (running != Entrant.DENSE) {
            lead(Entrant.DENSE);
            if (step()) {
                return true;
            }
        }
        return SaddleEscape.byFactoring(run, whole());
    }

    private boolean step() {
        long before = run.budget().iterations();
        try {
            return method().advance();
        } finally {
            if (run.budget().iterations() > before) { // a step that meets the goal does not return
                run.choices().add(nameOf(running));
                lap.extend();
            }
        }
    }

    /** Long enough for L-BFGS to show what it can do with n variables, and longer as the run goes on. */
    private long lapCost() {
        return Math.max(10 + 2L * Math.min(run.size(), 1000), run.budget().cost() / 20);
    }

    private void endLap() {
        Lap ended = lap;
        lap = new Lap(run);
        boolean fast = ended.lowestNorm() < 0.01 * lowestNorm;
        lowestNorm = Math.min(lowestNorm, ended.lowestNorm());
        if (running == leader) {
            leadersLap = ended;
            lapsToWait--;
            if (!fast) {
                challenge();
            }
        } else if (fast || ended.beats(leadersLap, 1)) {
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
        if (run.size() > SMALL && whole == null && rivals.contains(Entrant.DENSE)) {
            handTo(Entrant.DENSE); // it has just become affordable, and has waited long enough
        } else if (lapsToWait <= 0) {
            handTo(rivals.get(challenges++ % rivals.size()));
        }
    }

    /** The partitioned method keeps the lead while it gains a digit in each lap, and otherwise has to beat a relay. */
    private void judgePartitioned(Scout scout) {
        if (leader != Entrant.PARTITIONED) {
            if (scout.hasFoundStructure()) {
                whole = null;
                work.take(); // that of an earlier turn
                lead(Entrant.PARTITIONED);
            }
        } else if (running != Entrant.PARTITIONED) {
            if (relayLap.cost() >= Scout.SHORTEST_LAP) {
                leader = running;
                scout.afterChallenge(leadersLap, relayLap);
            }
        } else if (lap.cost() >= scout.lapCost()) {
            Lap ended = lap;
            lap = new Lap(run);
            scout.weigh(ended, work.take());
            if (ended.digitsGained() < 1) {
                retirePartitioned(0);
                leader = Entrant.PARTITIONED;
                leadersLap = ended;
                relayLap = new Lap(run);
            }
        }
    }

    /** Goes on without the elements, for at least so many calls of the whole run. */
    private void retirePartitioned(long calls) {
        if (running == Entrant.PARTITIONED) {
            startAgain();
        }
        leader = leader == Entrant.PARTITIONED ? running : leader;
        if (scout != null) {
            scout.restUntil(calls);
        }
    }

    private List<Entrant> rivalsOf(Entrant entrant) {
        List<Entrant> rivals = new ArrayList<>(List.of(Entrant.LBFGS));
        long size = run.size();
        if (size > SMALL) {
            rivals.add(Entrant.BY_PRODUCTS);
        }
        // After n² / 50 steps of L-BFGS, its arithmetic has cost about as much as a few factorizations will.
        boolean earned = size <= LARGEST_DENSE && run.budget().cost() >= size * size / 50;
        // Four matrices may take a third of the heap.
        if (size <= SMALL || (earned && run.budget().heap().holds(100.0 * size * size))) {
            rivals.add(Entrant.DENSE);
        }
        rivals.remove(entrant);
        return rivals;
    }

    /** The partitioned method loses the lead only by a verdict, so a relay against it goes on. */
    private void lead(Entrant entrant) {
        handTo(entrant);
        leader = leader == Entrant.PARTITIONED ? leader : entrant;
        lapsToWait = wait;
    }

    private void handTo(Entrant entrant) {
        running = entrant;
        method = null;
        lap = new Lap(run);
    }

    private Method method() {
        if (method == null) {
            method = switch (running) {
                case LBFGS -> lbfgs.apply(run);
                case BY_PRODUCTS -> newton.apply(run);
                case DENSE -> denseNewton();
                case PARTITIONED -> PartitionedMethod.start(run, work);
            };
        }
        return method;
    }

    private String nameOf(Entrant entrant) {
        return switch (entrant) {
            case LBFGS -> "lbfgs";
            case BY_PRODUCTS -> newtonName;
            case DENSE -> "trust-exact";
            case PARTITIONED -> "pqn";
        };
    }

    private Method denseNewton() {
        Subproblem exact = new BoxSubproblem(new MoreSorensen(MoreSorensen.ROUGH));
        return new TrustRegionMethod(run, whole(), new RelativeSubproblem(run, exact));
    }

    private WholeHessian whole() {
        if (whole == null) {
            whole = new WholeHessian(run);
        }
        return whole;
    }

    /** Exchanges the standings, and the memory of L-BFGS if that is running. The others build their models again. */
    @Override
    public void exchange(Fields fields) {
        boolean leads = leader == Entrant.PARTITIONED;
        boolean runs = running == Entrant.PARTITIONED;
        if (!runs && fields.has("auto.leader")) {
            exchangeStandings(fields, leads ? running : leader);
        }
        if (scout != null && fields.has("race.stage")) {
            boolean challenged = scout.exchange(fields, leads, runs);
            leader = challenged ? Entrant.PARTITIONED : leader;
            fields.flag("race.plainStarted", !runs); // format 1 asks for it
            relayLap.exchange("race.lap", fields);
            (challenged ? leadersLap : new Lap(run)).exchange("race.partitionedLap", fields);
        }
    }

    private void exchangeStandings(Fields fields, Entrant ahead) {
        List<Entrant> entrants = List.of(Entrant.LBFGS, Entrant.BY_PRODUCTS, Entrant.DENSE);
        leader = entrants.get(fields.upTo("auto.leader", entrants.indexOf(ahead), 2));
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
}
