package org.adjoint4j.optim.internal.trust;

import org.adjoint4j.optim.internal.vector.Vectors;

/** Minimizes a model, exactly or roughly, within a radius. */
public interface Subproblem {
    /** Overwrites {@code step}, and returns the model's value there. */
    double solve(QuadraticModel model, double radius, double[] step);

    /** Returns the radius to start from, given a fair Euclidean length for the first step. */
    default double firstRadius(double euclidean) {
        return euclidean;
    }

    /** Returns the length of a step, in the norm that the radius limits. */
    default double length(double[] step) {
        return Vectors.norm(step);
    }

    /** Returns the t ≥ 0 at which s + t·p, with s inside, reaches the radius. */
    static double toBoundary(double[] s, double[] p, double radius) {
        double lengthP = Vectors.norm(p);
        double along = Vectors.dot(s, p) / lengthP / radius;
        double inside = Vectors.norm(s) / radius;
        double gap = Math.max(0, (1 - inside) * (1 + inside));
        double root = Math.sqrt(along * along + gap);
        return (along > 0 ? gap / (root + along) : root - along) * radius / lengthP;
    }
}
