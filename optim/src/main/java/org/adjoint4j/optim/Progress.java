package org.adjoint4j.optim;

import org.adjoint4j.optim.internal.Text;

/** The figures of one accepted point: a row of {@link Result#history()}. */
public sealed class Progress permits Iteration {
    private final long iteration;
    private final double value;
    private final double gradientNorm;
    private final long evaluations;
    private final long hessianProducts;

    Progress(long iteration, double value, double gradientNorm, long evaluations, long hessianProducts) {
        this.iteration = iteration;
        this.value = value;
        this.gradientNorm = gradientNorm;
        this.evaluations = evaluations;
        this.hessianProducts = hessianProducts;
    }

    /** Returns the number of steps that led here; 0 for the start. */
    public final long iteration() {
        return iteration;
    }

    /** Returns the value of the function. */
    public final double value() {
        return value;
    }

    /** Returns the largest entry of the projected gradient. */
    public final double gradientNorm() {
        return gradientNorm;
    }

    /** Returns the evaluations so far. */
    public final long evaluations() {
        return evaluations;
    }

    /** Returns the Hessian-vector products so far. */
    public final long hessianProducts() {
        return hessianProducts;
    }

    /** Returns one line for a log. */
    @Override
    public final String toString() {
        String line = "iteration %d: f = %.10g, gradient %.2e, %d evaluations%s";
        String products = hessianProducts == 0 ? "" : ", " + hessianProducts + " products";
        return Text.format(line, iteration, value, gradientNorm, evaluations, products);
    }
}
