package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.Preconditioner;
import org.adjoint4j.optim.internal.run.Run;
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

    /** The user's works in the user's variables, and gets copies of our arrays. */
    static Preconditioning of(Preconditioner user, Run run) {
        if (run.hasInnerProduct()) {
            throw new IllegalArgumentException(
                    "give either a preconditioner or an inner product: they do the same job");
        }
        return (r, z) -> {
            user.apply(run.current().userX().clone(), r.clone(), z);
            double product = Vectors.dot(r, z);
            if (product < 0 || (Double.isNaN(product) && Double.isFinite(Vectors.dot(r, r)))) {
                throw new IllegalArgumentException(
                        "the preconditioner must be positive definite, but it gave residual·result = " + product);
            }
        };
    }
}
