package org.adjoint4j.optim;

/** A cheap stand-in for the inverse Hessian; see {@link TruncatedNewton#preconditioner(Preconditioner)}. */
@FunctionalInterface
public interface Preconditioner {
    /**
     * Overwrites {@code result} with M times {@code residual}, where M is symmetric, positive definite and near a
     * multiple of the inverse Hessian at {@code x}.
     */
    void apply(double[] x, double[] residual, double[] result);
}
