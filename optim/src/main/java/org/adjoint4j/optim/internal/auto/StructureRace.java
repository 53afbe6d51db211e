package org.adjoint4j.optim.internal.auto;

import java.util.function.Supplier;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.partitioned.PartitionedMethod;
import org.adjoint4j.optim.internal.partitioned.Work;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.jspecify.annotations.Nullable;

/**
 * The default solver on a function whose structure can be read. The plain methods start. If their progress promises a
 * long run, one of their evaluations finds the elements, and if those are small enough the partitioned method takes
 * over. It keeps the lead while it converges fast or gains more for its calls and its arithmetic.
 *
 * <p>All of this is judged by counts of operations, never by the clock, so that runs repeat exactly.
 */
public final class StructureRace implements Method {
    /** The steps from which the rate of progress is first judged. */
    private static final int FIRST_STEPS = 8;

    /** Finding the elements and converging with them usually costs as much as this many steps of L-BFGS. */
    private static final double USUAL_PRICE = 180;

    /** A step of L-BFGS with less arithmetic than this takes some tens of microseconds. */
    private static final double QUICK_STEP = 5e4;

    private static final int LAP_CALLS = 30;
    private static final long BYTES_PER_VARIABLE = 2000;

    private enum Stage {
        PLAIN,
        /** A plain step whose evaluations find the elements. */
        DETECTING,
        PARTITIONED,
        /** A lap of the plain methods, to compare with. */
        CHALLENGING;

        @SuppressWarnings("EnumOrdinal") // saved runs hold it, so the order above must never change
        int code() {
            return ordinal();
        }
    }

    private final Run run;
    private final Supplier<Method> plainMethods;
    private final Forecast forecast;
    private Stage stage = Stage.PLAIN;

    /** Only one of the two holds memory at a time. */
    private @Nullable Method plain;

    private @Nullable PartitionedMethod partitioned;

    /** The steps of L-BFGS that must be left for the structure to pay. */
    private double price;

    private long nextTry;
    private Lap lap;
    private Lap partitionedLap;
    private long lapCalls = LAP_CALLS;
    private double workBefore;
    private double plainWork;
    private double handicap = 1;

    /** The stage in which the run was saved, until the elements, which are not saved, have been found again. */
    private Stage resumed = Stage.PLAIN;

    public StructureRace(Run run, Supplier<Method> plainMethods) {
        this.run = run;
        this.plainMethods = plainMethods;
        run.stopReadingElements(); // in case this replaces a race that had begun to
        forecast = new Forecast(run);
        price = USUAL_PRICE / (run.box().restricts() ? 2 : 1) / leeway(40.0 * run.size());
        lap = new Lap(run);
        partitionedLap = new Lap(run);
    }

    /** Few variables are served by a whole Hessian, and very many leave no room for elements. */
    public static boolean suits(Run run) {
        return run.hasStructure()
                && run.size() > AutoMethod.SMALL
                && BYTES_PER_VARIABLE * run.size() <= Runtime.getRuntime().maxMemory();
    }

    /** Returns how many times its time a run may take to save calls. Where it is over at once anyway, that is more. */
    private static double leeway(double stepWork) {
        double quickness = Math.min(1, QUICK_STEP / stepWork);
        return 1 + 4 * quickness * quickness;
    }

    @Override
    public boolean advance() {
        switch (stage) {
            case PLAIN -> considerDetecting();
            case DETECTING -> considerStructure();
            case PARTITIONED -> considerChallenge();
            case CHALLENGING -> judgeChallenge();
        }
        if (partitioned != null) {
            if (partitionedStep(partitioned)) {
                lap.extend();
                return true;
            }
            giveUpUntil(2 * run.budget().cost() + 100);
        }
        boolean moved = plain().advance();
        if (moved) {
            lap.extend();
            forecast.extend();
        }
        return moved;
    }

    @Override
    public boolean improveStationaryPoint() {
        giveUpUntil(nextTry);
        return plain().improveStationaryPoint();
    }

    @Override
    public void exchange(Fields fields) {
        // Whether there is such a race at all depends on the heap, which may have changed.
        if (!(fields instanceof SavedFile file) || file.has("race.stage")) {
            exchangeRace(fields);
            if (!fields.flag("race.plainStarted", plain != null)) {
                return;
            }
        }
        plain().exchange(fields);
    }

    private void exchangeRace(Fields fields) {
        Stage saved = Stage.values()[
                fields.upTo(
                        "race.stage", (resumed == Stage.PLAIN ? stage : resumed).code(), Stage.values().length - 1)];
        if (fields instanceof SavedFile) {
            resumed = saved == Stage.CHALLENGING ? Stage.PLAIN : saved;
            stage = saved == Stage.CHALLENGING ? saved : Stage.PLAIN;
        }
        price = fields.number("race.price", price);
        nextTry = fields.count("race.nextTry", nextTry);
        lapCalls = fields.count("race.lapCalls", lapCalls);
        handicap = fields.number("race.handicap", handicap);
        lap.exchange("race.lap", fields);
        partitionedLap.exchange("race.partitionedLap", fields);
        forecast.exchange(fields);
    }

    /** A step that meets the goal does not return, but is a step all the same. */
    private boolean partitionedStep(Method method) {
        long before = run.iterations();
        try {
            return method.advance();
        } finally {
            if (run.iterations() > before) {
                run.choose("pqn");
            }
        }
    }

    private Method plain() {
        if (plain == null) {
            plain = plainMethods.get();
        }
        return plain;
    }

    private void considerDetecting() {
        if (resumed != Stage.PLAIN
                || (run.budget().cost() >= nextTry
                        && run.iterations() >= FIRST_STEPS
                        && forecast.callsLeft() >= price)) {
            detect();
        }
    }

    private void detect() {
        run.tryToReadElements();
        stage = Stage.DETECTING;
    }

    private void considerStructure() {
        boolean proven = lapCalls > LAP_CALLS || resumed == Stage.PARTITIONED;
        resumed = Stage.PLAIN;
        Partition partition = run.current().partition();
        if (partition == null || partition.isWhole()) {
            giveUpUntil(Long.MAX_VALUE);
            return;
        }
        plainWork = Work.ofLbfgsIteration(partition, run.box().restricts());
        double cost = Work.ofRun(partition) / plainWork / leeway(plainWork);
        // A forecast is too rough to stake much on, so a costly structure waits until the run has cost as much itself.
        long earned = cost > 2 * USUAL_PRICE ? (long) cost : 0;
        if ((cost > forecast.callsLeft() || run.budget().cost() < earned) && !proven) {
            price = cost;
            giveUpUntil(Math.max(earned, 2 * run.budget().cost()));
            return;
        }
        plain = null;
        partitioned = new PartitionedMethod(run);
        stage = Stage.PARTITIONED;
        workBefore = 0;
        lap = new Lap(run);
    }

    private void considerChallenge() {
        if (partitioned == null || lap.cost() < lapCalls) {
            return;
        }
        double timeRatio = (partitioned.work() - workBefore) / (plainWork * lap.cost());
        workBefore = partitioned.work();
        if (lap.digitsGained() < 1) {
            handicap = Math.sqrt(Math.max(1, timeRatio)); // halfway between counting calls and counting time
            partitionedLap = lap;
            giveUpUntil(nextTry);
            stage = Stage.CHALLENGING;
        }
        lap = new Lap(run);
    }

    private void judgeChallenge() {
        if (lap.cost() < LAP_CALLS) {
            return;
        }
        lapCalls *= 3;
        if (partitionedLap.beats(lap, handicap)) {
            detect();
        } else {
            giveUpUntil(run.budget().cost() + (long) (2 * handicap * handicap * lapCalls));
        }
    }

    /** Goes on with the plain methods, for at least so many calls of the whole run. */
    private void giveUpUntil(long calls) {
        run.stopReadingElements();
        partitioned = null;
        stage = Stage.PLAIN;
        nextTry = calls;
    }
}
