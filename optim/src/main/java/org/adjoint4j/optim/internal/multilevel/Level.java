package org.adjoint4j.optim.internal.multilevel;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.Transfer;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Evaluator;
import org.adjoint4j.optim.internal.run.Goals;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Text;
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

    /** A coarser level as the user gave it. */
    public record Given(Objective f, Transfer transfer) {
        public void requireFineSize(int size, String whose) {
            if (transfer.fineSize() != size) {
                throw new IllegalArgumentException("the transfer is for " + transfer.fineSize()
                        + " fine variables, but " + whose + " has " + size);
            }
        }

        /** The usual restriction of a residual is Pᵀ times a constant, and would give steps of the wrong length. */
        public void requireTransposes() {
            if (transfer.coarseSize() < 1 || transfer.fineSize() < 1) {
                throw new IllegalArgumentException("each level needs at least one variable");
            }
            SplittableRandom random = new SplittableRandom(1);
            double[] coarse = random.doubles(transfer.coarseSize()).toArray();
            double[] fine = random.doubles(transfer.fineSize()).toArray();
            double[] prolonged = new double[fine.length];
            double[] restricted = new double[coarse.length];
            transfer.prolong(coarse, prolonged);
            transfer.restrictGradient(fine, restricted);
            double above = Vectors.dot(fine, prolonged);
            double beneath = Vectors.dot(restricted, coarse);
            if (!(Math.abs(above - beneath) <= 1e-6 * Vectors.norm(fine) * Vectors.norm(prolonged))) {
                throw new IllegalArgumentException(Text.format(
                        "restrictGradient must be the transpose of prolong, but g·(P s) = %.6g where (Pᵀg)·s = %.6g",
                        above, beneath));
            }
        }
    }

    /** {@code scale} converts the user's functions to working units. */
    Level(Cycle.Factory cycles, List<Given> beneath, double scale) {
        this.scale = scale;
        below = beneath.isEmpty() ? null : beneath.get(0);
        coarser = beneath.isEmpty() ? null : new Level(cycles, beneath.subList(1, beneath.size()), scale);
        cycle = cycles.create();
    }

    boolean isCoarsest() {
        return coarser == null;
    }

    Level coarser() {
        return Objects.requireNonNull(coarser);
    }

    private Transfer transfer() {
        return Objects.requireNonNull(below).transfer();
    }

    /** Lets {@code minimize} lower the coarse model at the run's point, and returns its step on this level. */
    double[] correction(Run run, Consumer<Run> minimize) {
        double[] gradient = new double[transfer().coarseSize()];
        transfer().restrictGradient(run.current().g(), gradient);
        double[] origin = restrictedPoint(run);
        double[] change = visit(run, origin, gradient, minimize);
        Vectors.add(change, change, -1, origin);
        double[] step = new double[run.size()];
        transfer().prolong(change, step);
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
        transfer().prolongPoint(solution, step);
        Vectors.add(step, step, -1, run.current().x());
        Line line = new Line(run, step);
        Trial trial = line.at(1);
        return trial.change() < 0 && line.accept(trial);
    }

    private double[] restrictedPoint(Run run) {
        double[] point = new double[transfer().coarseSize()];
        transfer().restrictPoint(run.current().x(), point);
        return point;
    }

    private double[] visit(Run run, double[] origin, double @Nullable [] gradient, Consumer<Run> minimize) {
        Objective model = new CoarseModel(Objects.requireNonNull(below).f(), scale, gradient);
        Run coarse = new Run(new Evaluator(model, true, null, run.budget().timeAlone()), origin, Box.NONE, Goals.NONE);
        try {
            minimize.accept(coarse);
        } catch (Run.Arrival bottomless) {
            return origin.clone(); // a tilt can leave the model without a minimum
        }
        return coarse.current().x();
    }
}
