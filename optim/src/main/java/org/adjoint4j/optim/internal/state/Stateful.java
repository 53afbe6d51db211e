package org.adjoint4j.optim.internal.state;

/** A part of a solver that may have learnt something worth saving. One that saves nothing starts anew on resuming. */
public interface Stateful {
    /** Writes this part's state to the fields, or takes it from them. Only a part that is new is asked to take it. */
    default void exchange(Fields fields) {}

    /**
     * Takes the L-BFGS memory, if this part keeps one, from what another run has saved.
     *
     * @param factor turns that run's working gradients into this one's
     */
    default void warmStart(Fields saved, double factor) {}
}
