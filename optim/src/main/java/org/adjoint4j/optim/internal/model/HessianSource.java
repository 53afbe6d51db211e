package org.adjoint4j.optim.internal.model;

import org.adjoint4j.optim.internal.matrix.Hessian;

/** Where a method gets the Hessian of its model from. */
public interface HessianSource {
    /** Returns the Hessian at the run's current point. It is valid until the next call of a method here. */
    Hessian hessian();

    /** Tells of a finite trial, accepted or not: the run's current and previous points are then its two ends. */
    default void learn() {}

    /** Forgets what was learnt, and returns whether there was any. */
    default boolean restart() {
        return false;
    }
}
