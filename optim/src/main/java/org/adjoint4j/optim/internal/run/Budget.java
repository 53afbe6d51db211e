package org.adjoint4j.optim.internal.run;

import java.time.Duration;
import org.adjoint4j.optim.Status;
import org.jspecify.annotations.Nullable;

/** Counts steps and calls of the objective, and halts the run before one that is not allowed. */
public final class Budget {
    private final long maxCost;
    private final long maxIterations;
    private final @Nullable Duration timeLimit;
    private long startNanos = System.nanoTime();
    private long evaluations;
    private long products;
    private long iterations;
    private long nanosInObjective;

    /** A negative {@code maxIterations} is no limit. */
    public Budget(long maxCost, long maxIterations, @Nullable Duration timeLimit) {
        this.maxCost = maxCost;
        this.maxIterations = maxIterations;
        this.timeLimit = timeLimit;
    }

    /** Returns a budget for side work, which is not counted here but ends at the same time. */
    public Budget timeAlone() {
        Budget side = new Budget(Long.MAX_VALUE, -1, timeLimit);
        side.startNanos = startNanos;
        return side;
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
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    public Duration timeInObjective() {
        return Duration.ofNanos(nanosInObjective);
    }

    /** Counts the time since a reading of {@link System#nanoTime()} as the objective's. */
    void spendTimeSince(long nanos) {
        nanosInObjective += System.nanoTime() - nanos;
    }

    long iterations() {
        return iterations;
    }

    void spendIteration() {
        requireIteration();
        iterations++;
    }

    public void requireIteration() {
        if (iterations == maxIterations) {
            throw new Halt(
                    Status.ITERATION_LIMIT,
                    "reached the limit of " + maxIterations
                            + " iterations; raise maxIterations, or go on from this point");
        }
    }

    void spendEvaluation() {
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
            throw new Halt(
                    Status.EVALUATION_LIMIT,
                    "reached the limit of " + maxCost
                            + " evaluations and products; raise maxEvaluations, or go on from this point");
        }
        requireTime();
    }

    /** Halts the run if its time is up or its thread is interrupted. Long work between calls should ask too. */
    public void requireTime() {
        if (Thread.currentThread().isInterrupted()) {
            throw new Halt(Status.STOPPED, "the thread was interrupted");
        }
        if (timeLimit != null
                && Duration.ofNanos(System.nanoTime() - startNanos).compareTo(timeLimit) >= 0) {
            throw new Halt(Status.TIME_LIMIT, "reached the time limit of " + timeLimit.toMillis() + " ms");
        }
    }
}
