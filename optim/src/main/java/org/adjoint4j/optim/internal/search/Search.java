package org.adjoint4j.optim.internal.search;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.state.Stateful;
import org.jspecify.annotations.Nullable;

/** A line search, with whatever it remembers during one run. */
public interface Search extends Stateful {
    /** Trials after which a search gives up. Shrinking speeds up, so they span the whole range of doubles. */
    int MOST_TRIALS = 60;

    /** The share of the promised decrease that a step must give: the usual c₁ of Nocedal and Wright (2006), §3.1. */
    double ARMIJO = 1e-4;

    /** Moves the run along the proposal and returns true, or returns false if no step is acceptable. */
    boolean search(Proposal proposal);

    /**
     * Where a method wants to go.
     *
     * @param line a line that starts downhill
     * @param step the first step to try
     * @param interpolate whether to refine even an acceptable first step, as conjugate directions need
     * @param negativeCurvature a downhill direction of negative curvature, if one is known
     */
    record Proposal(
            Line line,
            double step,
            boolean interpolate,
            @Nullable NegativeCurvature negativeCurvature) {
        public Proposal(Line line, double step) {
            this(line, step, false, null);
        }
    }

    /** A direction u with its curvature u·Hu, which is negative. */
    @SuppressWarnings("ArrayRecordComponent") // never compared or kept
    record NegativeCurvature(double[] direction, double curvature) {}
}
