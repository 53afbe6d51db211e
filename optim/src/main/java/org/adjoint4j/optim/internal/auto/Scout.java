package org.adjoint4j.optim.internal.auto;

import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.model.ElementSource;
import org.adjoint4j.optim.internal.partitioned.Work;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.RunBudget;
import org.adjoint4j.optim.internal.state.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Prices the partitioned method for the {@link Race}. If the others' progress promises a long run, it has one of their
 * steps find the elements, and then judges whether those are small enough to pay. It weighs counts of operations, never
 * the clock.
 */
final class Scout {
    /** In calls. Where the partitioned method suits it converges in fewer, and is never challenged. */
    static final int SHORTEST_LAP = 30;

    /** The steps from which the rate of progress is first judged. Before, L-BFGS is still finding its scale. */
    private static final int FIRST_STEPS = 8;

    /** Finding the elements and converging with them usually costs as much as this many steps of L-BFGS. */
    private static final double USUAL_PRICE = 180;

    /** A step of L-BFGS with less arithmetic than this takes some tens of microseconds. */
    private static final double QUICK_STEP = 5e4;

    /** The partitioned method holds about 600 to 1600 on chains and grids. */
    private static final double BYTES_PER_VARIABLE = 2000;

    // The stages as saved runs hold them.
    private static final int WAITING = 0;
    private static final int LOOKING = 1;
    private static final int LEADING = 2;
    private static final int CHALLENGED = 3;

    private final Run run;
    private final Forecast forecast;
    private boolean looking;

    /** The stage in which the run was saved, until the elements, which are not saved, have been found again. */
    private int resumed = WAITING;

    /** The steps of L-BFGS that must be left for the structure to pay. */
    private double price;

    private long nextTry;
    private long lapCost = SHORTEST_LAP;
    private double lbfgsWork;
    private double handicap = 1;

    Scout(Run run) {
        this.run = run;
        run.sampler().stopReading(); // in case this replaces a race that had begun to
        forecast = new Forecast(run);
        price = USUAL_PRICE / (run.box().restricts() ? 2 : 1) / leeway(40.0 * run.size());
    }

    /** Returns how many times its time a run may take to save calls. Where it is over at once anyway, that is more. */
    private static double leeway(double stepWork) {
        double quickness = Math.min(1, QUICK_STEP / stepWork);
        return 1 + 4 * quickness * quickness;
    }

    /** Call after each step of the other methods. */
    void afterStep() {
        forecast.extend();
    }

    /** Call before each of their steps. Returns whether the current point has elements that are worth using. */
    boolean hasFoundStructure() {
        if (looking) {
            looking = false;
            return isWorthUsing(ElementSource.partitionAt(run.current()));
        }
        RunBudget budget = run.budget();
        if (resumed != WAITING
                || (budget.cost() >= nextTry && budget.iterations() >= FIRST_STEPS && forecast.callsLeft() >= price)) {
            look();
        }
        return false;
    }

    private void look() {
        looking = run.budget().heap().holds(BYTES_PER_VARIABLE * run.size());
        if (looking) {
            run.oracle().readWith(ElementSource.optional(run));
        }
    }

    private boolean isWorthUsing(@Nullable Partition partition) {
        boolean proven = lapCost > SHORTEST_LAP || resumed == LEADING;
        resumed = WAITING;
        if (partition == null || partition.isWhole()) {
            restUntil(Long.MAX_VALUE);
            return false;
        }
        lbfgsWork = Work.ofLbfgsIteration(partition, run.box().restricts());
        double cost = Work.ofRun(partition) / lbfgsWork / leeway(lbfgsWork);
        // A forecast is too rough to stake much on, so a costly structure waits until the run has cost as much itself.
        long earned = cost > 2 * USUAL_PRICE ? (long) cost : 0;
        if ((cost > forecast.callsLeft() || run.budget().cost() < earned) && !proven) {
            price = cost;
            restUntil(Math.max(earned, 2 * run.budget().cost()));
            return false;
        }
        return true;
    }

    /** Returns the calls in a lap of the partitioned method. They triple with each challenge, which drops its model. */
    long lapCost() {
        return lapCost;
    }

    /** Takes a lap of the partitioned method, with the arithmetic that it took. */
    void weigh(Lap lap, double work) {
        double timeRatio = work / (lbfgsWork * lap.cost());
        handicap = Math.sqrt(Math.max(1, timeRatio)); // halfway between counting calls and counting time
    }

    void afterChallenge(Lap partitioned, Lap others) {
        lapCost *= 3;
        if (partitioned.beats(others, handicap)) {
            look();
        } else {
            restUntil(run.budget().cost() + (long) (2 * handicap * handicap * lapCost));
        }
    }

    /** Frees the elements, and looks for none until the whole run has made so many calls. */
    void restUntil(long calls) {
        run.sampler().stopReading();
        looking = false;
        nextTry = Math.max(nextTry, calls);
    }

    /** Takes whether the partitioned method leads and runs, and returns whether it is being challenged. */
    boolean exchange(Fields fields, boolean leads, boolean runs) {
        int live = runs ? LEADING : leads ? CHALLENGED : looking ? LOOKING : WAITING;
        int stage = fields.upTo("race.stage", resumed == WAITING ? live : resumed, CHALLENGED);
        if (stage != live && stage != CHALLENGED) {
            resumed = stage;
        }
        price = fields.number("race.price", price);
        nextTry = fields.count("race.nextTry", nextTry);
        lapCost = fields.count("race.lapCalls", lapCost);
        handicap = fields.number("race.handicap", handicap);
        forecast.exchange(fields);
        return stage == CHALLENGED;
    }
}
