package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.Fields;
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

    /** The working value divided by the user's. */
    double scale = 1;

    double[] userX;
    double[] userG;
    double userF = Double.NaN;

    ModelSource.@Nullable Reading reading;

    /** Whether another point has the same reading, whose arrays must then not be used again. */
    boolean sharesReading;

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

    /** Returns what a {@link ModelSource} gave here, or null if it gave nothing of this kind. */
    public <R extends ModelSource.Reading> @Nullable R reading(Class<R> kind) {
        return kind.isInstance(reading) ? kind.cast(reading) : null;
    }

    public boolean isFinite() {
        return Double.isFinite(f) && Double.isFinite(largestG);
    }

    /** Gives the user's view arrays of its own. */
    void separateViews() {
        if (!hasSeparateViews()) {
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
        scale = other.scale;
        reading = other.reading;
        sharesReading = true;
        other.sharesReading = true;
    }

    /** Multiplies the working value and gradient by a power of two. */
    void rescale(double factor) {
        separateViews();
        Vectors.scale(g, factor, g);
        f *= factor;
        scale *= factor;
        largestG *= factor;
    }

    /** Exchanges the values and vectors. A resumed method takes its reading again. */
    void exchange(String name, Fields fields) {
        userF = fields.number(name + ".f", userF);
        f = fields.number(name + ".workingF", f);
        evaluated = fields.flag(name + ".evaluated", evaluated);
        if (fields.flag(name + ".hasWorkingView", hasSeparateViews())) {
            separateViews();
            fields.vector(name + ".workingX", x);
            fields.vector(name + ".workingG", g);
        } else {
            userX = x;
            userG = g;
        }
        fields.vector(name + ".x", userX);
        fields.vector(name + ".g", userG);
    }

    void measure() {
        largestX = Vectors.maxAbs(x);
        largestG = Vectors.maxAbs(g);
    }
}
