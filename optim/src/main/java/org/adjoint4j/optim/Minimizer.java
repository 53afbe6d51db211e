package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Goals;
import org.adjoint4j.optim.internal.state.Snapshot;

/**
 * A solver with its stopping rules. It is immutable: each setter returns a new minimizer, and one minimizer can serve
 * many runs and threads.
 *
 * <p>By default a run has converged when each entry of the gradient is smaller than its own change under a relative
 * change of 1e-10 in the variables, or of 1e-7 once rounding stops all progress. At a singular minimum it has also converged once f has settled to rounding. Neither test depends on the scale or the offset of f. Unless some limit is set, a run ends after 200,000 + 100 n evaluations and products.
 */
public final class Minimizer {
    private final Settings settings;

    Minimizer(Settings settings) {
        this.settings = settings;
    }

    /** Sets the method. The default is {@link Solver#auto()}. */
    public Minimizer solver(Solver solver) {
        requireNonNull(solver, "solver");
        return with(next -> next.solver = Recipe.of(solver));
    }

    /**
     * Replaces the default convergence test by ‖projected gradient‖∞ ≤ {@code t}. The projected gradient is
     * clip(x − g) − x; without bounds it is −g.
     */
    public Minimizer gradientTolerance(double t) {
        require(t >= 0, "gradientTolerance must be 0 or more", t);
        return with(next -> next.goals = new Goals(t, next.goals.targetValue(), next.goals.expectedDecrease()));
    }

    /** Ends a run, with {@link Status#TARGET_REACHED}, at the first point whose value is {@code f} or less. */
    public Minimizer targetValue(double f) {
        require(!Double.isNaN(f), "targetValue must be a number", f);
        return with(next -> next.goals = new Goals(next.goals.gradientTolerance(), f, next.goals.expectedDecrease()));
    }

    /** Sets the decrease Δ₀ expected of the first iteration, whose first trial is then x − (2Δ₀/‖g‖²) g. */
    public Minimizer expectedDecrease(double d) {
        require(d > 0 && Double.isFinite(d), "expectedDecrease must be positive and finite", d);
        return with(next -> next.goals = new Goals(next.goals.gradientTolerance(), next.goals.targetValue(), d));
    }

    /** Limits {@link Result#evaluations()} + {@link Result#hessianProducts()}. The limit is never exceeded. */
    public Minimizer maxEvaluations(long n) {
        require(n >= 1, "maxEvaluations must be at least 1, for the start", n);
        return with(next -> next.maxEvaluations = n);
    }

    /** Limits the number of accepted steps. */
    public Minimizer maxIterations(long n) {
        require(n >= 0, "maxIterations must be 0 or more", n);
        return with(next -> next.maxIterations = n);
    }

    /** Limits the time of a run. It is checked between calls of the objective, and the start is always evaluated. */
    public Minimizer timeLimit(Duration limit) {
        require(!requireNonNull(limit, "limit").isNegative(), "timeLimit must not be negative", limit);
        return with(next -> next.timeLimit = limit);
    }

    /**
     * Keeps every evaluated point within {@code lower[i] ≤ x[i] ≤ upper[i]}. A bound may be infinite, and equal bounds
     * fix a variable. A start outside the box is moved to the nearest point inside. The arrays are copied.
     */
    public Minimizer bounds(double[] lower, double[] upper) {
        Box box = Box.of(requireNonNull(lower, "lower"), requireNonNull(upper, "upper"));
        return with(next -> next.box = box);
    }

    /** Makes the solver measure lengths and angles by this product. It cannot be combined with bounds. */
    public Minimizer innerProduct(InnerProduct product) {
        requireNonNull(product, "product");
        return with(next -> next.innerProduct = product);
    }

    /** Calls the listener after each accepted step, on the run's thread. It may call {@link Iteration#stop()}. */
    public Minimizer listener(Consumer<Iteration> listener) {
        requireNonNull(listener, "listener");
        return with(next -> next.listener = listener);
    }

    /**
     * Shows how each run is going on standard output: on a terminal as one line that is redrawn, and elsewhere as the
     * lines of {@link #progress(Consumer)}.
     */
    public Minimizer progress() {
        return with(next -> next.progress = ProgressLine::onStandardOutput);
    }

    /**
     * Gives {@code log} a line for the start and for the last step, and in between one a second at first, slowing to one
     * a minute.
     */
    public Minimizer progress(Consumer<String> log) {
        requireNonNull(log, "log");
        return with(next -> next.progress = () -> ProgressLine.inLog(log));
    }

    /**
     * Saves the state of a run after each step that ends {@code interval} or more after the last save, and when the run
     * ends or f throws. The file is replaced atomically. A write that fails does not end the run: see {@link
     * #onSaveFailure} and {@link Result#saveFailure()}.
     *
     * <p>A run refuses to start if the file exists, unless it is also that of {@link #resumeFrom} or of a warm start.
     */
    public Minimizer saveTo(Path file, Duration interval) {
        requireNonNull(file, "file");
        require(!requireNonNull(interval, "interval").isNegative(), "interval must not be negative", interval);
        return with(next -> {
            next.saveTo = file;
            next.saveInterval = interval;
        });
    }

    /**
     * Tells the listener, on the run's thread, of each save that fails. The old file is then intact, and the run goes on
     * unless the listener throws.
     */
    public Minimizer onSaveFailure(Consumer<IOException> listener) {
        requireNonNull(listener, "listener");
        return with(next -> next.saveFailureListener = listener);
    }

    /**
     * Goes on from a saved run of the same function, solver, bounds and inner product, in place of the start. An {@link
     * Lbfgs} takes the steps that it would have taken, bit for bit; other solvers go on at least from the best point.
     * Counts, and the limits on them, are of the whole run. The time limit starts again.
     *
     * <p>If the file does not exist and is also that of {@link #saveTo}, the run begins at the start. So the same program
     * serves for the first launch and for every later one.
     */
    public Minimizer resumeFrom(Path file) {
        requireNonNull(file, "file");
        return with(next -> next.resumeFrom = file);
    }

    /**
     * Begins a new run with the L-BFGS memory that a run of a similar problem has saved. Both must use an {@link Lbfgs},
     * and have the same number of variables and the same inner product. A run that is resumed ignores this.
     *
     * <p>If the file does not exist and is also that of {@link #saveTo}, the memory starts empty. So one minimizer serves
     * for every cycle of a sequence.
     */
    public Minimizer warmStart(Path file) {
        requireNonNull(file, "file");
        return with(next -> {
            next.warmStart = file;
            next.warmMemory = null;
        });
    }

    /**
     * As {@link #warmStart(Path)}, with the memory that the result of an earlier run holds. It can serve many runs.
     *
     * @throws IllegalArgumentException if that run used no {@link Lbfgs}, or had more than the 32 MB of memory that a
     *     result keeps. With ten pairs that is about 200,000 variables.
     */
    public Minimizer warmStart(Result earlier) {
        Snapshot memory = requireNonNull(earlier, "earlier").memory();
        return with(next -> {
            next.warmStart = null;
            next.warmMemory = memory;
        });
    }

    /**
     * Minimizes ordinary Java code through its generated adjoint.
     *
     * @throws org.adjoint4j.NotDifferentiableException if no exact gradient can be generated
     * @throws IllegalArgumentException as {@link #minimize(Objective, double[])} does
     */
    public Result minimize(ScalarFunction f, double[] start) {
        return minimize(Adjoint.of(requireNonNull(f, "f")), start);
    }

    /**
     * Minimizes a function that brings its own gradient. Reaching a limit is a {@link Status}, not an exception; an
     * exception from {@code f} reaches the caller unchanged. {@code start} is not modified.
     *
     * @throws IllegalArgumentException if the start, or the value or gradient there, is not finite, or if the settings
     *     do not fit the start or each other, or if a file to read is not a whole saved run that fits them
     * @throws java.io.UncheckedIOException if that file cannot be read, or the folder to save in cannot be written
     */
    public Result minimize(Objective f, double[] start) {
        requireNonNull(f, "f");
        requireNonNull(start, "start");
        for (int i = 0; i < start.length; i++) {
            if (!Double.isFinite(start[i])) {
                throw new IllegalArgumentException("start[" + i + "] is " + start[i] + ", but must be finite");
            }
        }
        checkBounds(settings.box, start);
        StateFiles.checkSettings(settings);
        return Driver.of(settings, f, f instanceof Adjoint, start).minimize();
    }

    private void checkBounds(Box box, double[] start) {
        box.requireSameLength(start);
        if (box.restricts() && !settings.solver.takesBounds()) {
            throw new IllegalArgumentException(settings.solver.name() + " cannot take bounds; these solvers can: "
                    + String.join(", ", Catalog.namesTakingBounds()));
        }
        if (box.restricts() && settings.innerProduct != null) {
            throw new IllegalArgumentException(
                    "bounds cannot be combined with an inner product; rescale the variables in the objective instead");
        }
    }

    private Minimizer with(Consumer<Settings> change) {
        Settings next = settings.copy();
        change.accept(next);
        return new Minimizer(next);
    }

    static void require(boolean holds, String rule, Object given) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", but is " + given);
        }
    }
}
