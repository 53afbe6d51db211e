package org.adjoint4j.optim;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.run.Iterate;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.RunBudget;
import org.adjoint4j.optim.internal.run.SavedRun;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.adjoint4j.optim.internal.stop.Stall;
import org.adjoint4j.optim.internal.stop.Stationarity;
import org.jspecify.annotations.Nullable;

/** The one loop of all solvers. It owns stopping, limits, the listener and the result. */
final class Driver {
    private static final String FINDER = " (for ordinary Java, Adjoint.of(f).findNaN(start) names the line)";
    private static final String SMALL_HEAP =
            "; the solver made do with a small heap, and may do otherwise with more -Xmx";

    private record End(Status status, String reason) {}

    private final Settings settings;
    private final Run run;
    private final Iterate iterate;
    private final Stationarity stationarity;
    private final Stall stall;
    private final History history = new History();
    private final @Nullable ProgressLine progress;
    private final Saver saver;

    private Method method;
    private double gradientNorm;
    private boolean stepped;
    private boolean stuck;
    private @Nullable End end;

    /** The default test that the current point has passed. Its measurements are costly, and depend on the last steps. */
    private @Nullable String passed;

    /** Returns a driver at the start, or where the settings' saved run left off. */
    static Driver of(Settings settings, Objective objective, boolean keepsArguments, double[] start) {
        if (StateFiles.isToBeRead(settings.resumeFrom, settings)) {
            return StateFiles.resume(settings, start.length, saved -> {
                SavedRun.requireSameBounds(saved, settings.box);
                SavedRun.requireSameSpace(saved, settings.innerProduct != null);
                return new Driver(settings, objective, keepsArguments, SavedRun.point(saved, false), saved);
            });
        }
        if (settings.warmMemory == null && !StateFiles.isToBeRead(settings.warmStart, settings)) {
            return new Driver(settings, objective, keepsArguments, start, null);
        }
        return StateFiles.warmStart(settings, start.length, memory -> {
            SavedRun.requireSameSpace(memory, settings.innerProduct != null);
            Driver warm = new Driver(settings, objective, keepsArguments, start, null);
            warm.method.warmStart(memory, warm.iterate.scale() / SavedRun.scale(memory));
            return warm;
        });
    }

    private Driver(
            Settings settings, Objective objective, boolean keepsArguments, double[] start, @Nullable SavedFile saved) {
        this.settings = settings;
        progress = settings.progress == null ? null : settings.progress.get();
        RunBudget budget =
                new RunBudget(settings.evaluationLimit(start.length), settings.maxIterations, settings.timeLimit);
        InnerProduct product = settings.innerProduct;
        Oracle.Basis basis = product == null ? null : InnerProducts.checked(product, start.length);
        Oracle oracle = new Oracle(objective, keepsArguments, basis, budget);
        settings.solver.setup().prepare(oracle, start.length);
        run = Run.from(start, oracle, settings.box, settings.goals);
        iterate = run.iterate();
        boolean unchanged = saved != null && SavedRun.restore(run, saved);
        if (saved == null) {
            requireFinite(run.current());
            iterate.rescale();
        }
        stationarity = new Stationarity(run);
        stall = new Stall(run);
        method = settings.solver.start(run);
        saver = new Saver(settings, run, this::exchange, this::saveRecord);
        if (saved == null) {
            history.add(figures(run.current(), run.gradientNorm()));
        } else {
            restore(saved, unchanged);
        }
        gradientNorm = run.gradientNorm();
    }

    private static void requireFinite(Point start) {
        if (!Double.isFinite(start.userF())) {
            throw new IllegalArgumentException(
                    "the value at the start is " + start.userF() + "; start where the function is finite" + FINDER);
        }
        double[] gradient = start.userG();
        for (int i = 0; !start.isFinite() && i < gradient.length; i++) {
            if (!Double.isFinite(gradient[i])) {
                throw new IllegalArgumentException("gradient[" + i + "] at the start is " + gradient[i] + ", with x["
                        + i + "] = " + start.userX()[i] + "; start where the function has a finite slope" + FINDER);
            }
        }
    }

    Result minimize() {
        try {
            End last = runToEnd();
            saver.save();
            return result(last);
        } finally {
            if (progress != null) {
                progress.finish();
            }
        }
    }

    private Result result(End last) {
        Point best = last.status == Status.CONVERGED ? run.current() : iterate.lowest();
        return new Result(new Result.Outcome(
                best.userX(),
                best.userG(),
                figures(best, run.box().gradientNorm(best)),
                last.status,
                last.reason + (run.budget().heap().fellShort() ? SMALL_HEAP : ""),
                settings.solver.name() + (run.choices().isEmpty() ? "" : ": " + String.join(", then ", run.choices())),
                history.rows(),
                run.budget().elapsed(),
                run.budget().timeInObjective(),
                saver.failure(),
                saver.memory()));
    }

    private End runToEnd() {
        try {
            show(figures(run.current(), gradientNorm));
            while (end == null) {
                saver.betweenSteps();
                takeTurn();
            }
            return end;
        } catch (RunBudget.Exhausted exhausted) {
            Status status = switch (exhausted.limit) {
                case CALLS -> Status.EVALUATION_LIMIT;
                case ITERATIONS -> Status.ITERATION_LIMIT;
                case TIME -> Status.TIME_LIMIT;
                case INTERRUPT -> Status.STOPPED;
            };
            return new End(status, String.valueOf(exhausted.getMessage()));
        } catch (RuntimeException thrown) {
            saver.saveAfter(thrown);
            throw thrown;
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
        } else if (!iterate.isAtBest() && !Catalog.isLbfgs(settings.solver.name())) {
            iterate.returnToLowest(); // a method that starts anew had better do so from there
            restartMethod();
        }
    }

    private void show(Progress row) {
        if (progress != null) {
            progress.show(row);
        }
    }

    private void takeTurn() {
        end = endInSight();
        if (end != null) {
            return;
        }
        Optional<String> testMet = testMet();
        if ((testMet.isPresent() || stuck) && !iterate.isAtBest()) {
            // A nonmonotone search has ended above a point that it passed.
            iterate.returnToLowest();
            gradientNorm = run.gradientNorm();
            restartMethod();
        } else if (testMet.isPresent()) {
            if (!settings.goals.usesDefaultTest() || !step(method::improveStationaryPoint)) {
                passed = settings.goals.usesDefaultTest() ? testMet.get() : null;
                end = new End(Status.CONVERGED, testMet.get());
            }
        } else if (stuck) {
            end = iterate.hasSeenMinusInfinity()
                    ? new End(Status.UNBOUNDED, "f is unbounded below: a trial point had the value -Infinity")
                    : new End(Status.STALLED, stall.explain(gradientNorm));
        } else if (iterate.rescale()) {
            restartMethod();
        } else {
            run.budget().requireIteration();
            if (!step(method::advance)) {
                stuck = true;
            }
        }
    }

    /** Returns the end that the current point shows with no further call of f, if any. */
    private @Nullable End endInSight() {
        double value = run.current().userF();
        double target = settings.goals.targetValue();
        if (value <= target) {
            return new End(
                    Status.TARGET_REACHED, Text.format("the value %.6g is at or below the target %.6g", value, target));
        }
        if (run.budget().iterations() > 0 && iterate.hasRunAway()) {
            String reason =
                    "f seems unbounded below, or lowest at infinity: it fell to %.3g as a variable reached %.3g in size";
            return new End(
                    Status.UNBOUNDED, Text.format(reason, value, run.current().largestX()));
        }
        return passed == null ? null : new End(Status.CONVERGED, passed);
    }

    private Optional<String> testMet() {
        if (settings.goals.usesDefaultTest()) {
            return stuck ? stationarity.testAtStall(gradientNorm) : stationarity.test(gradientNorm, stepped);
        }
        double tolerance = settings.goals.gradientTolerance();
        String text = "the largest entry of the %sgradient is %.2g, within the tolerance %.2g";
        String kind = run.box().restricts() ? "projected " : "";
        return gradientNorm <= tolerance
                ? Optional.of(Text.format(text, kind, gradientNorm, tolerance))
                : Optional.empty();
    }

    /** Lets the method move, and reports the new point. Returns whether it moved. */
    private boolean step(BooleanSupplier move) {
        saver.dropMark();
        stepped = false;
        try {
            stepped = move.getAsBoolean();
        } catch (Line.Arrival arrival) {
            stepped = true;
        }
        if (stepped) {
            gradientNorm = run.gradientNorm();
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
                end = new End(Status.STOPPED, "the listener stopped the run at iteration " + row.iteration());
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

    private Progress figures(Point point, double norm) {
        RunBudget budget = run.budget();
        return new Progress(budget.iterations(), point.userF(), norm, budget.evaluations(), budget.products());
    }
}
