package org.adjoint4j.optim;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Goals;
import org.jspecify.annotations.Nullable;

/** What a {@link Minimizer} holds. It is changed only between being copied and being given to a new minimizer. */
final class Settings {
    static final long NO_LIMIT = -1;

    Recipe solver = Recipe.of(Solver.auto());
    Goals goals = Goals.NONE;
    long maxEvaluations = NO_LIMIT;
    long maxIterations = NO_LIMIT;

    @Nullable
    Duration timeLimit;

    @Nullable
    Box box;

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

    Settings copy() {
        Settings copy = new Settings();
        copy.solver = solver;
        copy.goals = goals;
        copy.maxEvaluations = maxEvaluations;
        copy.maxIterations = maxIterations;
        copy.timeLimit = timeLimit;
        copy.box = box;
        copy.innerProduct = innerProduct;
        copy.listener = listener;
        copy.progress = progress;
        copy.saveTo = saveTo;
        copy.saveInterval = saveInterval;
        copy.saveFailureListener = saveFailureListener;
        copy.resumeFrom = resumeFrom;
        copy.warmStart = warmStart;
        return copy;
    }

    /** A run always has some limit: the user's, or else a generous one on evaluations. */
    long evaluationLimit(int size) {
        if (maxEvaluations != NO_LIMIT) {
            return maxEvaluations;
        }
        return maxIterations != NO_LIMIT || timeLimit != null ? Long.MAX_VALUE : 200_000 + 100L * size;
    }
}
