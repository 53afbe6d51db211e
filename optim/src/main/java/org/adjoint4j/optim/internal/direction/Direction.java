package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Stateful;

/** The half of a line-search method that says where to go. */
public interface Direction extends Stateful {
    /**
     * Proposes a line from the current point. If {@code stepped}, the last proposal led from the run's previous point
     * to the current one, and there is something to learn from that.
     */
    Proposal propose(boolean stepped);

    /** Falls back to steepest descent for the next proposal. Returns false if the last one was that already. */
    boolean restart();

    /**
     * Returns whether {@link #exchange} saves all of this direction. After any proposal, {@code propose(false)} must
     * then repeat it exactly, so that a search that was cut off can be run again.
     */
    default boolean isRepeatable() {
        return false;
    }
}
