package org.adjoint4j.optim.internal.run;

import java.time.Duration;
import org.adjoint4j.optim.internal.HeapLimit;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.jspecify.annotations.Nullable;

/** Counts steps and calls of the objective, and halts the run before one that is not allowed. */
public final class RunBudget {
    public enum Limit {
        CALLS,
        ITERATIONS,
        TIME,
        INTERRUPT
    }

    /** Unwinds a method to the driver, so that no search or inner iteration has to watch for the end of the run. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public final Limit limit;

        private Exhausted(Limit limit, String message) {
            super(message, null, false, false);
            this.limit = limit;
        }
    }

    private final HeapLimit heap = new HeapLimit();
    private final long maxCost;
    private final long maxIterations;
    private final @Nullable Duration timeLimit;
    private long startNanos = System.nanoTime();
    private long evaluations;
    private long products;
    private long iterations;
    private long nanosInObjective;

    /** The time of the run before it was resumed. The time limit does not count it. */
    private long earlierNanos;

    /** A negative {@code maxIterations} is no limit. */
    public RunBudget(long maxCost, long maxIterations, @Nullable Duration timeLimit) {
        this.maxCost = maxCost;
        this.maxIterations = maxIterations;
        this.timeLimit = timeLimit;
    }

    /** Returns a budget for side work, which is not counted here but ends at the same time. */
    public RunBudget timeAlone() {
        RunBudget side = new RunBudget(Long.MAX_VALUE, -1, timeLimit);
        side.startNanos = startNanos;
        return side;
    }

    public HeapLimit heap() {
        return heap;
    }

    public long evaluations() {
        return evaluations;
    }

    public long products() {
        return products;
    }

    public long cost() {
        return evaluations + products;
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos + earlierNanos);
    }

    void exchange(Fields fields) {
        iterations = fields.count("iterations", iterations);
        evaluations = fields.count("evaluations", evaluations);
        products = fields.count("products", products);
    }

    /** Time is never taken back, so it is not part of {@link #exchange}. */
    public void saveTime(Snapshot out) {
        out.count("nanos", elapsed().toNanos());
        out.count("objectiveNanos", nanosInObjective);
    }

    public void restoreTime(SavedFile file) {
        earlierNanos = file.count("nanos", 0);
        nanosInObjective += file.count("objectiveNanos", 0);
    }

    public Duration timeInObjective() {
        return Duration.ofNanos(nanosInObjective);
    }

    /** Counts the time since a reading of {@link System#nanoTime()} as the objective's. */
    void spendTimeSince(long nanos) {
        nanosInObjective += System.nanoTime() - nanos;
    }

    public long iterations() {
        return iterations;
    }

    void spendIteration() {
        requireIteration();
        iterations++;
    }

    public void requireIteration() {
        if (maxIterations >= 0 && iterations >= maxIterations) {
            throw new Exhausted(
                    Limit.ITERATIONS,
                    "reached the limit of " + maxIterations
                            + " iterations; raise maxIterations, or go on from this point");
        }
    }

    public void spendEvaluation() {
        if (evaluations > 0) { // a result needs the value at the start, however late it is
            requireCall();
        }
        evaluations++;
    }

    void spendProduct() {
        requireCall();
        products++;
    }

    private void requireCall() {
        if (cost() >= maxCost) {
            throw new Exhausted(
                    Limit.CALLS,
                    "reached the limit of " + maxCost
                            + " evaluations and products; raise maxEvaluations, or go on from this point");
        }
        requireTime();
    }

    /** Halts the run if its time is up or its thread is interrupted. Long work between calls should ask too. */
    public void requireTime() {
        if (Thread.currentThread().isInterrupted()) {
            throw new Exhausted(Limit.INTERRUPT, "the thread was interrupted");
        }
        if (timeLimit != null
                && Duration.ofNanos(System.nanoTime() - startNanos).compareTo(timeLimit) >= 0) {
            throw new Exhausted(Limit.TIME, "reached the time limit of " + timeLimit.toMillis() + " ms");
        }
    }
}
