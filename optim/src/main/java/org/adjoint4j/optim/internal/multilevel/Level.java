package org.adjoint4j.optim.internal.multilevel;

import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Goals;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** One level in one run, with the way down from it. Each visit to a coarser level is a short run of its own. */
public final class Level {
    /** The cycles that solve a coarse problem to about its discretisation error, given a start from the next. */
    private static final int STARTING_CYCLES = 3;

    final Cycle cycle;
    private final double scale;
    private final @Nullable Given below;
    private final @Nullable Level coarser;

    /** A coarser level as the user gave it, with the maps of its {@code Transfer}. */
    public record Given(
            Objective f,
            int size,
            BiConsumer<double[], double[]> prolong,
            BiConsumer<double[], double[]> prolongPoint,
            BiConsumer<double[], double[]> restrictGradient,
            BiConsumer<double[], double[]> restrictPoint) {}

    /** {@code scale} converts the user's functions to working units. */
    Level(Supplier<Cycle> cycles, List<Given> beneath, double scale) {
        this.scale = scale;
        below = beneath.isEmpty() ? null : beneath.get(0);
        coarser = beneath.isEmpty() ? null : new Level(cycles, beneath.subList(1, beneath.size()), scale);
        cycle = cycles.get();
    }

    boolean isCoarsest() {
        return coarser == null;
    }

    Level coarser() {
        return Objects.requireNonNull(coarser);
    }

    private Given below() {
        return Objects.requireNonNull(below);
    }

    /** Lets {@code minimize} lower the coarse model at the run's point, and returns its step on this level. */
    double[] correction(Run run, Consumer<Run> minimize) {
        double[] gradient = new double[below().size];
        below().restrictGradient.accept(run.current().g(), gradient);
        double[] origin = restrictedPoint(run);
        double[] change = visit(run, origin, gradient, minimize);
        Vectors.add(change, change, -1, origin);
        double[] step = new double[run.size()];
        below().prolong.accept(change, step);
        return step;
    }

    /** Nested iteration: moves the run to the solution of the coarser problem, if that is lower. */
    boolean startFromCoarser(Run run) {
        if (isCoarsest()) {
            return false;
        }
        double[] solution = visit(run, restrictedPoint(run), null, coarse -> {
            coarser().startFromCoarser(coarse);
            for (int k = 0; k < STARTING_CYCLES; k++) {
                coarser().cycle.visit(coarser(), coarse, Double.POSITIVE_INFINITY);
            }
        });
        double[] step = new double[run.size()];
        below().prolongPoint.accept(solution, step);
        Vectors.add(step, step, -1, run.current().x());
        Line line = new Line(run, step);
        Trial trial = line.at(1);
        return trial.change() < 0 && line.accept(trial);
    }

    private double[] restrictedPoint(Run run) {
        double[] point = new double[below().size];
        below().restrictPoint.accept(run.current().x(), point);
        return point;
    }

    private double[] visit(Run run, double[] origin, double @Nullable [] gradient, Consumer<Run> minimize) {
        Objective model = new CoarseModel(below().f, scale, gradient);
        Run coarse = Run.from(origin, new Oracle(model, true, null, run.budget().timeAlone()), Box.NONE, Goals.NONE);
        try {
            minimize.accept(coarse);
        } catch (Line.Arrival bottomless) {
            return origin.clone(); // a tilt can leave the model without a minimum
        }
        return coarse.current().x();
    }
}
