package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.Stateful;

/** The state of one algorithm in one run. The driver counts, stops and keeps the best point; a method only steps. */
public interface Method extends Stateful {
    /** Moves the run to a new point by {@link Line#accept}, or returns false if it finds none. */
    boolean advance();

    /**
     * Asked when the default stopping test holds. A method that knows second derivatives may know better: it then
     * moves the run to a lower point and returns true.
     */
    default boolean improveStationaryPoint() {
        return false;
    }
}
