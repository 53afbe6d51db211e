package org.adjoint4j.optim.internal.run;

import java.util.function.BiConsumer;
import org.adjoint4j.Objective;
import org.adjoint4j.internal.OwnProducts;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The only caller of the objective. It pays for each call, and converts between working and user's coordinates. */
public final class Oracle {
    /** The three maps of the user's inner product. Each overwrites its second argument. */
    public record Basis(
            BiConsumer<double[], double[]> toOrthonormal,
            BiConsumer<double[], double[]> fromOrthonormal,
            BiConsumer<double[], double[]> gradientToOrthonormal) {}

    private final Objective objective;
    private final boolean keepsArguments;
    private final @Nullable Basis basis;
    private final RunBudget budget;
    private final double[][] scratch = {{}, {}, {}};
    private boolean hasProducts;
    private @Nullable ModelSource source;

    /** {@code keepsArguments} says that the objective is known not to write into x, which saves a copy per call. */
    public Oracle(Objective objective, boolean keepsArguments, @Nullable Basis basis, RunBudget budget) {
        this.objective = objective;
        this.keepsArguments = keepsArguments;
        this.basis = basis;
        this.budget = budget;
        hasProducts = OwnProducts.mayExistIn(objective);
    }

    /** Returns the objective, for a source to be made of it. A call that does not pass through here is not counted. */
    public Objective objective() {
        return objective;
    }

    public RunBudget budget() {
        return budget;
    }

    public boolean hasInnerProduct() {
        return basis != null;
    }

    /** Makes later evaluations go through this source, or with null to the plain objective. */
    public void readWith(@Nullable ModelSource next) {
        source = next;
    }

    /** Evaluates a point whose {@code x} is still in the user's coordinates. */
    void evaluateStart(Point point) {
        if (basis != null) {
            point.separateViews();
            basis.toOrthonormal.accept(point.userX.clone(), point.x);
        }
        call(point, true);
        point.measure();
    }

    void evaluate(Point point, boolean withReading) {
        if (basis != null) {
            point.separateViews();
            basis.fromOrthonormal.accept(copy(0, point.x), point.userX);
        } else if (point.scale != 1 || point.hasSeparateViews()) {
            point.separateViews();
            Vectors.copy(point.x, point.userX);
        }
        call(point, withReading);
    }

    private void call(Point point, boolean withReading) {
        budget.spendEvaluation();
        long before = System.nanoTime();
        ModelSource.Reading spare = point.sharesReading ? null : point.reading;
        point.reading = null;
        point.sharesReading = false;
        if (withReading && source != null) {
            point.reading = source.evaluate(guarded(0, point.userX), point.userG, spare);
            if (point.reading == null) {
                source = null;
                budget.spendEvaluation();
            }
        }
        point.userF = point.reading != null
                ? point.reading.value()
                : objective.valueAndGradient(guarded(0, point.userX), point.userG);
        budget.spendTimeSince(before);
        convert(point);
        point.evaluated = true;
    }

    /** Sets a point's working value and gradient from the user's. */
    void convert(Point point) {
        point.f = point.scale * point.userF;
        if (point.hasSeparateViews()) {
            toWorkingGradient(point.userG, point.scale, point.g);
        }
    }

    /** Reads a source at a point that has been evaluated. That is part of a Hessian, and counts as a product. */
    public ModelSource.@Nullable Reading readAt(Point point, ModelSource other) {
        budget.spendProduct();
        long before = System.nanoTime();
        try {
            return other.evaluate(guarded(0, point.userX), buffer(1, point.x.length), null);
        } finally {
            budget.spendTimeSince(before);
        }
    }

    /** Returns whether the objective has products of its own, as far as its calls have shown. */
    public boolean hasProducts() {
        return hasProducts;
    }

    /** Takes the objective's own product. Returns false, with {@code product} undefined, if it has none. */
    public boolean hessianTimes(Point point, double[] v, double[] product) {
        if (!hasProducts) {
            return false;
        }
        budget.spendProduct();
        double[] userV = basis == null ? guarded(1, v) : buffer(1, v.length);
        if (basis != null) {
            basis.fromOrthonormal.accept(copy(0, v), userV);
        }
        double[] x = guarded(0, point.userX);
        long before = System.nanoTime();
        hasProducts = OwnProducts.tryProduct(objective, x, userV, product);
        budget.spendTimeSince(before);
        if (hasProducts && (basis != null || point.scale != 1)) {
            toWorkingGradient(product, point.scale, product);
        }
        return hasProducts;
    }

    private void toWorkingGradient(double[] user, double scale, double[] working) {
        if (basis != null) {
            basis.gradientToOrthonormal.accept(copy(2, user), working);
        }
        Vectors.scale(working, scale, basis == null ? user : working);
    }

    private double[] guarded(int slot, double[] argument) {
        return keepsArguments ? argument : copy(slot, argument);
    }

    private double[] copy(int slot, double[] values) {
        double[] copy = buffer(slot, values.length);
        Vectors.copy(values, copy);
        return copy;
    }

    private double[] buffer(int slot, int length) {
        if (scratch[slot].length != length) {
            scratch[slot] = new double[length];
        }
        return scratch[slot];
    }
}
