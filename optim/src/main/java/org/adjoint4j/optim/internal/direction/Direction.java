package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Stateful;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The half of a line-search method that says where to go. */
public abstract class Direction implements Stateful {
    protected final Run run;
    protected final double[] direction;

    /** Whether proposals rest on more than the gradient, so that there is something to fall back from. */
    protected boolean informed;

    protected Direction(Run run) {
        this.run = run;
        direction = new double[run.size()];
    }

    /**
     * Proposes a line from the current point. If {@code stepped}, the last proposal led from the run's previous point
     * to the current one, and there is something to learn from that.
     */
    protected abstract Proposal propose(boolean stepped);

    /** Falls back to steepest descent for the next proposal. Returns false if the last one was that already. */
    protected boolean restart() {
        boolean wasInformed = informed;
        informed = false;
        return wasInformed;
    }

    /** Proposes −g, with nothing known of the step's length. */
    protected final Proposal steepestDescent() {
        Vectors.scale(direction, -1, run.current().g());
        Line line = new Line(run, direction);
        return new Proposal(line, line.firstStep());
    }

    /**
     * Returns whether {@link #exchange} saves all of this direction. After any proposal, {@code propose(false)} must
     * then repeat it exactly, so that a search that was cut off can be run again.
     */
    boolean isRepeatable() {
        return false;
    }
}
