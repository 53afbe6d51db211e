package org.adjoint4j.optim;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.adjoint4j.optim.internal.run.Text;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a run: the best point that it accepted, with that point's value and gradient. Among values that differ
 * only by rounding, the point that passed the stopping test counts as the best.
 */
public final class Result {
    private static final int ENTRIES_SHOWN = 6;

    private final double[] point;
    private final double[] gradient;
    private final Progress figures;
    private final Status status;
    private final String message;
    private final String solver;
    private final List<Progress> history;
    private final Duration time;
    private final Duration objectiveTime;
    private final @Nullable IOException saveFailure;

    Result(
            double[] point,
            double[] gradient,
            Progress figures,
            Status status,
            String message,
            String solver,
            List<Progress> history,
            Duration time,
            Duration objectiveTime,
            @Nullable IOException saveFailure) {
        this.point = point;
        this.gradient = gradient;
        this.figures = figures;
        this.status = status;
        this.message = message;
        this.solver = solver;
        this.history = history;
        this.time = time;
        this.objectiveTime = objectiveTime;
        this.saveFailure = saveFailure;
    }

    /** Returns the point, in a new array. */
    public double[] point() {
        return point.clone();
    }

    /** Returns the value at {@link #point()}. */
    public double value() {
        return figures.value();
    }

    /** Returns the gradient at {@link #point()}, in a new array. It is not projected on the bounds. */
    public double[] gradient() {
        return gradient.clone();
    }

    /** Returns why the run ended. */
    public Status status() {
        return status;
    }

    /** Returns whether the status is {@link Status#CONVERGED}. */
    public boolean converged() {
        return status == Status.CONVERGED;
    }

    /** Returns the test that was met or the reason for giving up, with the figures behind it. */
    public String message() {
        return message;
    }

    /** Returns the name of the solver; for {@code auto}, followed by the methods that it chose. */
    public String solver() {
        return solver;
    }

    /** Returns the number of accepted steps. */
    public long iterations() {
        return figures.iteration();
    }

    /** Returns the number of calls for a value, with or without its gradient. Differenced products count here. */
    public long evaluations() {
        return figures.evaluations();
    }

    /** Returns the number of calls for a Hessian-vector product. A whole Hessian counts as the products it took. */
    public long hessianProducts() {
        return figures.hessianProducts();
    }

    /** Returns a row for the start and for each step. Beyond 100,000 steps the rows are thinned evenly. */
    public List<Progress> history() {
        return history;
    }

    /** Returns how long the run took, with its time before it was resumed. */
    public Duration time() {
        return time;
    }

    /** Returns the part of {@link #time()} that was spent in calls of the objective. */
    public Duration objectiveTime() {
        return objectiveTime;
    }

    /** Returns why the final state could not be written to the file of {@link Minimizer#saveTo}, if it could not. */
    public Optional<IOException> saveFailure() {
        return Optional.ofNullable(saveFailure);
    }

    Progress figures() {
        return figures;
    }

    /** Returns a report for people. */
    @Override
    public String toString() {
        String entries = Arrays.stream(point)
                .limit(ENTRIES_SHOWN)
                .mapToObj(entry -> Text.format("%.10g", entry))
                .collect(Collectors.joining(", "));
        return String.join(
                        "\n",
                        status + ": " + message,
                        "  solver    " + solver,
                        Text.format("  value     %.12g", value()),
                        "  point     [" + entries
                                + (point.length > ENTRIES_SHOWN ? ", ... " + point.length + " in all]" : "]"),
                        Text.format("  gradient  %.2e at most", figures.gradientNorm()),
                        Text.format(
                                "  work      %d iterations, %d evaluations, %d Hessian products",
                                iterations(), evaluations(), hessianProducts()))
                + (saveFailure == null ? "" : "\n  not saved " + saveFailure.getMessage());
    }
}
