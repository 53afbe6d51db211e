package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.search.Search.Proposal;

/** The half of a line-search method that says where to go. */
public interface Direction {
    /**
     * Proposes a line from the current point. If {@code stepped}, the last proposal led from the run's previous point
     * to the current one, and there is something to learn from that.
     */
    Proposal propose(boolean stepped);

    /** Falls back to steepest descent for the next proposal. Returns false if the last one was that already. */
    boolean restart();
}
