package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.internal.vector.Vectors;

/** An approximate inverse Hessian for the inner iterations. It must stay the same during one Newton system. */
public interface Preconditioning {
    /** Sets {@code z} to the approximate inverse times {@code r}. */
    void apply(double[] r, double[] z);

    /** Tells of a product that an inner iteration took. */
    default void observe(double[] v, double[] product) {}

    /** Called before each Newton system. If {@code stepped}, a step has just been taken. */
    default void prepare(boolean stepped) {}

    default void restart() {}

    static Preconditioning none() {
        return Vectors::copy;
    }
}
