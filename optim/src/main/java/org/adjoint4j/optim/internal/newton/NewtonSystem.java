package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.internal.model.Hessian;
import org.adjoint4j.optim.internal.search.Search.Bend;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The system Hd = −g of one outer iteration, and what an inner solver finds out about it. */
public final class NewtonSystem {
    final double[] gradient;
    final Hessian hessian;
    final Preconditioning preconditioning;

    /** The answer: zero at first, and never uphill. */
    final double[] direction;

    private final double tolerance;
    private final double entryTolerance;
    private @Nullable Bend bend;

    /** The system is solved when the residual has a norm within one tolerance, or all entries within the other. */
    NewtonSystem(
            double[] gradient,
            Hessian hessian,
            Preconditioning preconditioning,
            double tolerance,
            double entryTolerance) {
        this.gradient = gradient;
        this.hessian = hessian;
        this.preconditioning = preconditioning;
        this.tolerance = tolerance;
        this.entryTolerance = entryTolerance;
        direction = new double[gradient.length];
    }

    /** Rounding destroys conjugacy, so n iterations are not always enough. */
    long mostIterations() {
        return 2L * gradient.length + 20;
    }

    /** Returns whether this multiple of the vector is a small enough residual. */
    boolean isSolved(double multiple, double[] residual) {
        double size = Math.abs(multiple);
        return !(size * Vectors.norm(residual) > tolerance)
                || (entryTolerance > 0 && size * Vectors.maxAbs(residual) <= entryTolerance);
    }

    /** Adds a multiple of p to the direction, with the sign that makes it go downhill. */
    void addDownhill(double multiple, double[] p) {
        Vectors.add(direction, direction, -Math.copySign(multiple, Vectors.dot(gradient, p)), p);
    }

    /** Keeps the first direction of negative curvature, at the length of a Newton step on the mirrored curvature. */
    void noteNegativeCurvature(double[] p, double curvature) {
        double length = Vectors.dot(gradient, p) / curvature;
        if (bend == null && curvature < 0 && length != 0 && Double.isFinite(length)) {
            double[] u = new double[p.length];
            Vectors.scale(u, length, p);
            bend = new Bend(u, curvature * length * length);
        }
    }

    @Nullable
    Bend bend() {
        return bend;
    }
}
