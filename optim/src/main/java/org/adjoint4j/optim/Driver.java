package org.adjoint4j.optim;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Budget;
import org.adjoint4j.optim.internal.run.Evaluator;
import org.adjoint4j.optim.internal.run.Halt;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.SameProblem;
import org.adjoint4j.optim.internal.run.Stall;
import org.adjoint4j.optim.internal.run.Stationarity;
import org.adjoint4j.optim.internal.run.Text;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.jspecify.annotations.Nullable;

/** The one loop of all solvers. It owns stopping, limits, the listener and the result. */
final class Driver {
    private final Settings settings;
    private final Run run;
    private final Stationarity stationarity;
    private final Stall stall;
    private final History history = new History();
    private final @Nullable ProgressLine progress;
    private final Saver saver;

    private Method method;
    private double gradientNorm;
    private boolean stepped;
    private boolean stuck;

    /** The default test that the current point has passed. Its measurements are costly, and depend on the last steps. */
    private @Nullable String passed;

    /** Returns a driver at the start, or where the settings' saved run left off. */
    static Driver of(Settings settings, Objective objective, boolean keepsArguments, double[] start) {
        boolean hasInnerProduct = settings.innerProduct != null;
        try (SavedFile saved = StateFiles.toResume(settings, start.length)) {
            if (saved != null) {
                SameProblem.requireSameBounds(saved, settings.box == null ? Box.NONE : settings.box);
                SameProblem.requireSameSpace(saved, hasInnerProduct);
                return new Driver(settings, objective, keepsArguments, Run.savedPoint(saved, false), saved);
            }
        }
        try (SavedFile memory = StateFiles.toWarmStart(settings, start.length)) {
            if (memory != null) {
                SameProblem.requireSameSpace(memory, hasInnerProduct);
            }
            Driver driver = new Driver(settings, objective, keepsArguments, start, null);
            if (memory != null) {
                driver.method.warmStart(memory);
            }
            return driver;
        }
    }

    private Driver(
            Settings settings, Objective objective, boolean keepsArguments, double[] start, @Nullable SavedFile saved) {
        this.settings = settings;
        progress = settings.progress == null ? null : settings.progress.get();
        Budget budget = new Budget(settings.evaluationLimit(start.length), settings.maxIterations, settings.timeLimit);
        Evaluator evaluator = new Evaluator(objective, keepsArguments, settings.innerProduct, budget);
        if (settings.solver.structure() == Recipe.Structure.NEEDED) {
            evaluator.readElements(Long.MAX_VALUE, false);
        }
        run = new Run(evaluator, start, settings.box == null ? Box.NONE : settings.box, settings.goals, saved != null);
        boolean unchanged = saved != null && run.restore(saved);
        if (saved == null) {
            run.rescale();
        }
        stationarity = new Stationarity(run);
        stall = new Stall(run);
        method = settings.solver.start(run);
        saver = new Saver(settings, run, this::exchange, this::saveRecord);
        if (saved == null) {
            history.add(figures(run.current(), run.gradientNorm(run.current())));
        } else {
            restore(saved, unchanged);
        }
        gradientNorm = run.gradientNorm(run.current());
    }

    Result minimize() {
        try {
            show(figures(run.current(), gradientNorm));
            while (true) {
                saver.betweenSteps();
                iterate();
            }
        } catch (Halt end) {
            saver.save();
            Point best = end.status() == Status.CONVERGED ? run.current() : run.lowest();
            return new Result(
                    best.userX(),
                    best.userG(),
                    figures(best, run.gradientNorm(best)),
                    end.status(),
                    end.reason(),
                    settings.solver.name() + (run.choices().isEmpty() ? "" : ": " + run.choices()),
                    history.rows(),
                    run.budget().elapsed(),
                    run.budget().timeInObjective(),
                    saver.failure());
        } catch (RuntimeException thrown) {
            saver.saveAfter(thrown);
            throw thrown;
        } finally {
            if (progress != null) {
                progress.finish();
            }
        }
    }

    private void exchange(Fields fields) {
        stepped = fields.flag("stepped", stepped);
        stuck = fields.flag("stuck", stuck);
        stationarity.exchange(fields);
        stall.exchange(fields);
        method.exchange(fields);
    }

    private void saveRecord(Snapshot out) {
        history.save(out);
        run.budget().saveTime(out);
        if (passed != null) {
            out.text("converged", passed);
        }
    }

    private void restore(SavedFile file, boolean unchanged) {
        exchange(file);
        history.restore(file);
        run.budget().restoreTime(file);
        stuck &= unchanged;
        if (unchanged && settings.goals.usesDefaultTest() && file.has("converged")) {
            passed = file.text("converged", "");
        } else if (!run.isAtBest() && !Catalog.isLbfgs(settings.solver.name())) {
            run.returnToLowest(); // a method that starts anew had better do so from there
            restartMethod();
        }
    }

    private void show(Progress row) {
        if (progress != null) {
            progress.show(row);
        }
    }

    private void iterate() {
        requireAboveTarget();
        run.requireBounded();
        if (passed != null) {
            throw new Halt(Status.CONVERGED, passed);
        }
        Optional<String> testMet = testMet();
        if ((testMet.isPresent() || stuck) && !run.isAtBest()) {
            // A nonmonotone search has ended above a point that it passed.
            run.returnToLowest();
            gradientNorm = run.gradientNorm(run.current());
            restartMethod();
        } else if (testMet.isPresent()) {
            if (!settings.goals.usesDefaultTest() || !step(method::improveStationaryPoint)) {
                passed = settings.goals.usesDefaultTest() ? testMet.get() : null;
                throw new Halt(Status.CONVERGED, testMet.get());
            }
        } else if (stuck) {
            throw stall.explain(gradientNorm);
        } else if (run.rescale()) {
            restartMethod();
        } else {
            run.budget().requireIteration();
            if (!step(method::advance)) {
                stuck = true;
            }
        }
    }

    private Optional<String> testMet() {
        if (settings.goals.usesDefaultTest()) {
            return stuck ? stationarity.testAtStall(gradientNorm) : stationarity.test(gradientNorm, stepped);
        }
        double tolerance = settings.goals.gradientTolerance();
        return gradientNorm <= tolerance
                ? Optional.of(Text.format(
                        "the largest entry of the %sgradient is %.2g, within the tolerance %.2g",
                        run.box().restricts() ? "projected " : "", gradientNorm, tolerance))
                : Optional.empty();
    }

    /** Lets the method move, and reports the new point. Returns whether it moved. */
    private boolean step(BooleanSupplier move) {
        saver.dropMark();
        stepped = false;
        try {
            stepped = move.getAsBoolean();
        } catch (Run.Arrival arrival) {
            stepped = true;
        }
        if (stepped) {
            gradientNorm = run.gradientNorm(run.current());
            stuck = stall.isWandering(gradientNorm);
            report();
        }
        return stepped;
    }

    private void report() {
        Point here = run.current();
        Progress row = figures(here, gradientNorm);
        history.add(row);
        show(row);
        if (settings.listener != null) {
            Iteration iteration = new Iteration(row, here.userX(), here.userG());
            settings.listener.accept(iteration);
            if (iteration.isStopped()) {
                throw new Halt(Status.STOPPED, "the listener stopped the run at iteration " + run.iterations());
            }
        }
    }

    private void restartMethod() {
        saver.dropMark();
        method = () -> false; // frees the old method's vectors before the new one asks for its own
        method = settings.solver.start(run);
        stepped = false;
        stuck = false;
    }

    private void requireAboveTarget() {
        double value = run.current().userF();
        if (value <= settings.goals.targetValue()) {
            throw new Halt(
                    Status.TARGET_REACHED,
                    Text.format("the value %.6g is at or below the target %.6g", value, settings.goals.targetValue()));
        }
    }

    private Progress figures(Point point, double norm) {
        return new Progress(
                run.iterations(),
                point.userF(),
                norm,
                run.budget().evaluations(),
                run.budget().products());
    }
}
