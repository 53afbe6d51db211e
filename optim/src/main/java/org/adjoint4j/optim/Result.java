package org.adjoint4j.optim;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a run: the best point that it accepted, with that point's value and gradient. Among values that differ
 * only by rounding, the point that passed the stopping test counts as the best.
 */
public final class Result {
    private static final int ENTRIES_SHOWN = 6; // as many as fit on a line

    /** The arrays are handed over, and {@code memory} is the L-BFGS memory if that is kept. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Outcome(
            double[] point,
            double[] gradient,
            Progress figures,
            Status status,
            String message,
            String solver,
            List<Progress> history,
            Duration time,
            Duration objectiveTime,
            @Nullable IOException saveFailure,
            @Nullable Snapshot memory) {}

    private final Outcome outcome;

    Result(Outcome outcome) {
        this.outcome = outcome;
    }

    /** Returns the point, in a new array. */
    public double[] point() {
        return outcome.point.clone();
    }

    /** Returns the value at {@link #point()}. */
    public double value() {
        return outcome.figures.value();
    }

    /** Returns the gradient at {@link #point()}, in a new array. It is not projected on the bounds. */
    public double[] gradient() {
        return outcome.gradient.clone();
    }

    /** Returns why the run ended. */
    public Status status() {
        return outcome.status;
    }

    /** Returns whether the status is {@link Status#CONVERGED}. */
    public boolean converged() {
        return outcome.status == Status.CONVERGED;
    }

    /** Returns the test that was met or the reason for giving up, with the figures behind it. */
    public String message() {
        return outcome.message;
    }

    /** Returns the name of the solver; for {@code auto}, followed by the methods that it chose. */
    public String solver() {
        return outcome.solver;
    }

    /** Returns the number of accepted steps. */
    public long iterations() {
        return outcome.figures.iteration();
    }

    /** Returns the number of calls for a value, with or without its gradient. Differenced products count here. */
    public long evaluations() {
        return outcome.figures.evaluations();
    }

    /** Returns the number of calls for a Hessian-vector product. A whole Hessian counts as the products it took. */
    public long hessianProducts() {
        return outcome.figures.hessianProducts();
    }

    /** Returns a row for the start and for each step. Beyond 100,000 steps the rows are thinned evenly. */
    public List<Progress> history() {
        return outcome.history;
    }

    /** Returns how long the run took, with its time before it was resumed. */
    public Duration time() {
        return outcome.time;
    }

    /** Returns the part of {@link #time()} that was spent in calls of the objective. */
    public Duration objectiveTime() {
        return outcome.objectiveTime;
    }

    /** Returns why the final state could not be written to the file of {@link Minimizer#saveTo}, if it could not. */
    public Optional<IOException> saveFailure() {
        return Optional.ofNullable(outcome.saveFailure);
    }

    /** Returns the L-BFGS memory for a warm start, or says why there is none. */
    Snapshot memory() {
        if (outcome.memory == null) {
            throw new IllegalArgumentException(
                    Catalog.isLbfgs(outcome.solver)
                            ? "this result's L-BFGS memory was too large to keep; hand it on through a file, with saveTo and warmStart"
                            : "this result is of " + outcome.solver + StateFiles.NEEDS_LBFGS);
        }
        return outcome.memory;
    }

    Progress figures() {
        return outcome.figures;
    }

    /** Returns a report for people. */
    @Override
    public String toString() {
        double[] point = outcome.point;
        String entries = Arrays.stream(point)
                .limit(ENTRIES_SHOWN)
                .mapToObj(entry -> Text.format("%.10g", entry))
                .collect(Collectors.joining(", "));
        String work = "%d iterations, %d evaluations, %d Hessian products";
        return outcome.status + ": " + outcome.message
                + "\n  solver    " + outcome.solver
                + Text.format("\n  value     %.12g", value())
                + "\n  point     [" + entries
                + (point.length > ENTRIES_SHOWN ? ", ... " + point.length + " in all]" : "]")
                + Text.format("\n  gradient  %.2e at most", outcome.figures.gradientNorm())
                + "\n  work      " + Text.format(work, iterations(), evaluations(), hessianProducts())
                + (outcome.saveFailure == null ? "" : "\n  not saved " + outcome.saveFailure.getMessage());
    }
}
