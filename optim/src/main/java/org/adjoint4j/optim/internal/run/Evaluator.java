package org.adjoint4j.optim.internal.run;

import org.adjoint4j.Objective;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.internal.OwnProducts;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.InnerProduct;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The only caller of the objective. It pays for each call, and converts between working and user's coordinates. */
public final class Evaluator {
    private final Objective objective;
    private final boolean keepsArguments;
    private final @Nullable InnerProduct innerProduct;
    private final Budget budget;
    private final double[][] scratch = {{}, {}, {}};
    private double scale = 1;
    private boolean hasProducts;
    private @Nullable Elements elements;
    private @Nullable Elements patterns;

    /** {@code keepsArguments} says that the objective is known not to write into x, which saves a copy per call. */
    public Evaluator(Objective objective, boolean keepsArguments, @Nullable InnerProduct innerProduct, Budget budget) {
        this.objective = objective;
        this.keepsArguments = keepsArguments;
        this.innerProduct = innerProduct;
        this.budget = budget;
        hasProducts = OwnProducts.mayExistIn(objective);
    }

    Budget budget() {
        return budget;
    }

    boolean hasInnerProduct() {
        return innerProduct != null;
    }

    /** Returns the working value divided by the user's. */
    double scale() {
        return scale;
    }

    void rescale(double factor) {
        scale *= factor;
    }

    /** Evaluates a point whose {@code x} is still in the user's coordinates. */
    void evaluateStart(Point point) {
        if (innerProduct != null) {
            point.separateViews();
            innerProduct.toOrthonormal(point.userX.clone(), point.x);
        }
        call(point);
    }

    void evaluate(Point point) {
        if (innerProduct != null) {
            point.separateViews();
            innerProduct.fromOrthonormal(copy(0, point.x), point.userX);
        } else if (scale != 1 || point.hasSeparateViews()) {
            point.separateViews();
            Vectors.copy(point.x, point.userX);
        }
        call(point);
    }

    private void call(Point point) {
        budget.spendEvaluation();
        long before = System.nanoTime();
        point.partition = null;
        if (elements == null || !point.takesElements || !evaluateElements(elements, point)) {
            point.userF = objective.valueAndGradient(guarded(0, point.userX), point.userG);
        }
        budget.spendTimeSince(before);
        convert(point);
        point.evaluated = true;
    }

    /** Sets a point's working value and gradient from the user's. */
    void convert(Point point) {
        point.f = scale * point.userF;
        if (point.hasSeparateViews()) {
            toWorkingGradient(point.userG, point.g);
        }
    }

    private boolean evaluateElements(Elements source, Point point) {
        if (source.tryToEvaluate(guarded(0, point.userX), point)) {
            return true;
        }
        elements = null;
        budget.spendEvaluation();
        return false;
    }

    /** The elements are in the user's variables, and so of no use under an inner product. */
    boolean hasStructure() {
        return objective instanceof StructuredObjective && innerProduct == null;
    }

    /** From now on an evaluation also gives the elements' gradients, or tries to if they are {@code optional}. */
    public void readElements(long effort, boolean optional) {
        elements = new Elements((StructuredObjective) objective, effort, optional, budget);
    }

    void stopReadingElements() {
        elements = null;
    }

    /** Returns the structure at a point, or null. That sweep is part of a Hessian, and counts as a product. */
    @Nullable
    Partition partitionAt(Point point, long effort) {
        if (patterns == null) {
            patterns = new Elements((StructuredObjective) objective, effort, true, budget);
        }
        budget.spendProduct();
        long before = System.nanoTime();
        Partition partition = patterns.partitionAt(guarded(0, point.userX), buffer(1, point.x.length));
        budget.spendTimeSince(before);
        return partition;
    }

    /** Returns whether the objective has products of its own, as far as its calls have shown. */
    boolean hasProducts() {
        return hasProducts;
    }

    boolean hessianTimes(Point point, double[] v, double[] product) {
        budget.spendProduct();
        double[] userV;
        if (innerProduct == null) {
            userV = guarded(1, v);
        } else {
            userV = buffer(1, v.length);
            innerProduct.fromOrthonormal(copy(0, v), userV);
        }
        double[] x = guarded(0, point.userX);
        long before = System.nanoTime();
        hasProducts = OwnProducts.tryProduct(objective, x, userV, product);
        budget.spendTimeSince(before);
        if (hasProducts && (innerProduct != null || scale != 1)) {
            toWorkingGradient(product, product);
        }
        return hasProducts;
    }

    private void toWorkingGradient(double[] user, double[] working) {
        if (innerProduct == null) {
            Vectors.scale(working, scale, user);
        } else {
            innerProduct.gradientToOrthonormal(copy(2, user), working);
            Vectors.scale(working, scale, working);
        }
    }

    private double[] guarded(int slot, double[] argument) {
        return keepsArguments ? argument : copy(slot, argument);
    }

    private double[] copy(int slot, double[] source) {
        double[] copy = buffer(slot, source.length);
        Vectors.copy(source, copy);
        return copy;
    }

    private double[] buffer(int slot, int length) {
        if (scratch[slot].length != length) {
            scratch[slot] = new double[length];
        }
        return scratch[slot];
    }
}
