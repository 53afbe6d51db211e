package org.adjoint4j.optim.internal.direction;

/** The matrix from which L-BFGS starts its updates. Equations are those of Gilbert and Lemaréchal (1989). */
public enum Scaling {
    /** M1QN2.A: δ′ = y·s / y·y of the newest pair, eq. (4.1). */
    NEWEST_SHORT,
    /** M1QN2.B and M1GC3: δ′ of the oldest pair. */
    OLDEST_SHORT,
    /** M1QN2.C: δ″ = s·s / y·s of the newest pair, eq. (4.1). */
    NEWEST_LONG,
    /** M1QN3.A: the diagonal of the inverse BFGS update, eq. (4.6). */
    INVERSE_BFGS,
    /** M1QN3.B: the diagonal of the direct BFGS update, eq. (4.7). */
    DIRECT_BFGS,
    /** M1QN3.C: the diagonal of the inverse DFP update, eq. (4.8). */
    INVERSE_DFP,
    /** M1QN3.B2: eq. (4.9), which rescales the diagonal before eq. (4.7). */
    RESCALED_DIRECT_BFGS,
    /** M1QN3.C2: eq. (4.10), which rescales the diagonal before eq. (4.8). */
    RESCALED_INVERSE_DFP,
    /** Eq. (4.9) while it has lately predicted new pairs better than a scalar has, and δ′ otherwise. */
    ADAPTIVE,
    /**
     * Eq. (4.9), started from the sizes of the variables. A size may be a variable's unit, which calls for its square,
     * or only its position, which calls for 1. The mean of the two found the most minima of fits from perturbed starts.
     */
    FROM_SIZES;

    /** Returns whether this is one of our own rules, which go with refined pairs and with bounds. */
    public boolean isOwn() {
        return this == ADAPTIVE || this == FROM_SIZES;
    }

    boolean isDiagonal() {
        return this != NEWEST_SHORT && this != OLDEST_SHORT && this != NEWEST_LONG;
    }
}
