package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.vector.Vectors;

/** An approximate inverse Hessian for the inner iterations. It must stay the same during one Newton system. */
public interface Preconditioning extends Hessian {

    /** Tells of a product that an inner iteration took. */
    default void observe(double[] v, double[] product) {}

    /** Called before each Newton system. If {@code stepped}, a step has just been taken. */
    default void prepare(boolean stepped) {}

    default void restart() {}

    static Preconditioning none() {
        return Vectors::copy;
    }
}
