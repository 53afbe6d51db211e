package org.adjoint4j.optim.internal.sparse;

/** Factors of a sparse positive definite matrix, complete or not. */
public interface Factors {
    /** Factors the matrix with these values plus {@code shift} · I. Returns false if that shows it not to be definite. */
    boolean factor(double[] matrix, double shift);

    /** Overwrites {@code v} with its solution. */
    void solve(double[] v);

    /** Returns the cost of {@link #factor}, in multiplications of a sparse product. */
    double factorWork();

    /** Returns the cost of {@link #solve}, in the same unit. */
    double solveWork();
}
