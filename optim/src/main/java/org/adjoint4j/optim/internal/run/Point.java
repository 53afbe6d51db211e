package org.adjoint4j.optim.internal.run;

import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A point with its value and gradient, in reusable arrays.
 *
 * <p>Methods work in coordinates that are orthonormal for the run's inner product, on a multiple of f that keeps
 * squares in range. The {@code user} members hold the same point as the user sees it; in most runs they are the same
 * arrays.
 */
public final class Point {
    final double[] x;
    final double[] g;
    double f = Double.NaN;
    double largestX;
    double largestG = Double.NaN;
    boolean evaluated;

    /** Whether a run that reads elements does so at this point too. */
    boolean takesElements = true;

    double[] userX;
    double[] userG;
    double userF = Double.NaN;

    /** The elements here and their gradients, as the user's f has them, if the evaluation gave those. */
    @Nullable
    Partition partition;

    double[] elementG = {};

    Point(int size) {
        x = new double[size];
        g = new double[size];
        userX = x;
        userG = g;
    }

    public double[] x() {
        return x;
    }

    public double[] g() {
        return g;
    }

    public double f() {
        return f;
    }

    /** Returns ‖x‖∞. */
    public double largestX() {
        return largestX;
    }

    public double[] userX() {
        return userX;
    }

    public double[] userG() {
        return userG;
    }

    public double userF() {
        return userF;
    }

    public @Nullable Partition partition() {
        return partition;
    }

    public double[] elementGradients() {
        return elementG;
    }

    void dropElements() {
        partition = null;
        elementG = new double[0];
    }

    boolean isFinite() {
        return Double.isFinite(f) && Double.isFinite(largestG);
    }

    /** Gives the user's view arrays of its own. */
    @SuppressWarnings("ReferenceEquality")
    void separateViews() {
        if (userX == x) {
            userX = x.clone();
            userG = g.clone();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    boolean hasSeparateViews() {
        return userX != x;
    }

    void copyFrom(Point other) {
        if (hasSeparateViews() || other.hasSeparateViews()) {
            separateViews();
            Vectors.copy(other.userX, userX);
            Vectors.copy(other.userG, userG);
        }
        Vectors.copy(other.x, x);
        Vectors.copy(other.g, g);
        f = other.f;
        userF = other.userF;
        largestX = other.largestX;
        largestG = other.largestG;
        evaluated = other.evaluated;
        partition = other.partition;
        elementG = partition == null ? elementG : other.elementG.clone();
    }

    /** Multiplies the working value and gradient by a power of two. */
    void rescale(double factor) {
        separateViews();
        Vectors.scale(g, factor, g);
        f *= factor;
        largestG *= factor;
    }

    /** Saves or restores all but the elements. A resumed method finds those again. */
    void exchange(String name, Fields fields) {
        userF = fields.number(name + ".f", userF);
        f = fields.number(name + ".workingF", f);
        evaluated = fields.flag(name + ".evaluated", evaluated);
        boolean separate = fields.flag(name + ".hasWorkingView", hasSeparateViews());
        if (separate) {
            separateViews();
            fields.vector(name + ".workingX", x);
            fields.vector(name + ".workingG", g);
        }
        fields.vector(name + ".x", userX);
        fields.vector(name + ".g", userG);
        if (fields instanceof SavedFile) {
            if (!separate && hasSeparateViews()) {
                Vectors.copy(userX, x);
                Vectors.copy(userG, g);
            }
            measure();
        }
    }

    void measure() {
        largestX = Vectors.maxAbs(x);
        largestG = Vectors.maxAbs(g);
    }
}
