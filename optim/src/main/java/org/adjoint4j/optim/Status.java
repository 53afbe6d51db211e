package org.adjoint4j.optim;

/** Why a run ended. {@link Result#message()} gives the details. */
public enum Status {
    /** The stopping test holds at the result. */
    CONVERGED,
    /** The value is at or below {@link Minimizer#targetValue}. */
    TARGET_REACHED,
    /** One more evaluation or product would have exceeded {@link Minimizer#maxEvaluations}. */
    EVALUATION_LIMIT,
    /** {@link Minimizer#maxIterations} steps were taken. */
    ITERATION_LIMIT,
    /** {@link Minimizer#timeLimit} has passed. */
    TIME_LIMIT,
    /** A listener stopped the run, or its thread was interrupted. */
    STOPPED,
    /** The method can make no more progress, but the stopping test does not hold. */
    STALLED,
    /** The function seems to have no lower bound, or to be lowest at infinity. */
    UNBOUNDED
}
