package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.vector.Vectors;

/** The formulas for β in the conjugate gradient direction −g + βd. */
public enum Beta {
    FLETCHER_REEVES,
    POLAK_RIBIERE,
    /** Polak-Ribière, but never negative: Gilbert (1991), §3. */
    POLAK_RIBIERE_PLUS,
    /** Polak-Ribière, held between plus and minus Fletcher-Reeves: Gilbert (1991), §3. */
    POLAK_RIBIERE_WITHIN_FLETCHER_REEVES,
    HESTENES_STIEFEL,
    /** Hager and Zhang (2005), with a lower bound that does not depend on the scale of f. */
    HAGER_ZHANG;

    /** Returns β from the new gradient g, the old one, their difference y, and the old direction d. */
    double of(double[] g, double[] oldG, double[] y, double[] d) {
        return switch (this) {
            case FLETCHER_REEVES -> Vectors.dot(g, g) / Vectors.dot(oldG, oldG);
            case POLAK_RIBIERE -> Vectors.dot(g, y) / Vectors.dot(oldG, oldG);
            case POLAK_RIBIERE_PLUS -> Math.max(0, POLAK_RIBIERE.of(g, oldG, y, d));
            case POLAK_RIBIERE_WITHIN_FLETCHER_REEVES -> {
                double limit = FLETCHER_REEVES.of(g, oldG, y, d);
                yield Math.max(-limit, Math.min(limit, POLAK_RIBIERE.of(g, oldG, y, d)));
            }
            case HESTENES_STIEFEL -> Vectors.dot(g, y) / Vectors.dot(d, y);
            case HAGER_ZHANG -> {
                double dy = Vectors.dot(d, y);
                double beta = (Vectors.dot(g, y) - 2 * Vectors.dot(y, y) * (Vectors.dot(d, g) / dy)) / dy;
                yield Math.max(beta, 0.4 * Vectors.dot(d, oldG) / Vectors.dot(d, d));
            }
        };
    }
}
