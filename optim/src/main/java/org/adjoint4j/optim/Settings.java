package org.adjoint4j.optim;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Goals;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.jspecify.annotations.Nullable;

/** What a {@link Minimizer} holds. It is changed only between being copied and being given to a new minimizer. */
final class Settings implements Cloneable {
    static final long NO_LIMIT = -1;

    Recipe solver = Recipe.of(Solver.auto());
    Goals goals = Goals.NONE;
    long maxEvaluations = NO_LIMIT;
    long maxIterations = NO_LIMIT;

    @Nullable
    Duration timeLimit;

    Box box = Box.NONE;

    @Nullable
    InnerProduct innerProduct;

    @Nullable
    Consumer<Iteration> listener;

    @Nullable
    Supplier<ProgressLine> progress;

    @Nullable
    Path saveTo;

    Duration saveInterval = Duration.ZERO;
    Consumer<IOException> saveFailureListener = failure -> {};

    @Nullable
    Path resumeFrom;

    @Nullable
    Path warmStart;

    /** The memory of an earlier result. It is null if {@link #warmStart} is not. */
    @Nullable
    Snapshot warmMemory;

    Settings copy() {
        try {
            return (Settings) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** A run always has some limit: the user's, or else one on evaluations that only a stuck run should meet. */
    long evaluationLimit(int size) {
        if (maxEvaluations != NO_LIMIT) {
            return maxEvaluations;
        }
        return maxIterations != NO_LIMIT || timeLimit != null ? Long.MAX_VALUE : 200_000 + 100L * size;
    }
}
