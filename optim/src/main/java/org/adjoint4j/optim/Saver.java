package org.adjoint4j.optim;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.SavedRun;
import org.adjoint4j.optim.internal.state.AtomicFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * Writes one run's state when that is due, if the settings name a file. A write that fails is reported, and the run goes
 * on.
 *
 * <p>A limit or an exception can end a run in the middle of a search or a stopping test. So the state is marked before
 * each, and the mark is what gets written: the resumed run then repeats that search or test from its beginning.
 */
final class Saver {
    /** A program may hold many results, and should not run out of heap for a memory that it never asked for. */
    private static final long LARGEST_MEMORY_KEPT = 32 << 20;

    private final Settings settings;
    private final Run run;
    private final Consumer<Snapshot> state;
    private final Consumer<Snapshot> record;

    private @Nullable Snapshot mark;
    private long markedIteration;
    private long savedIteration;
    private long savedNanos = System.nanoTime();
    private @Nullable IOException failure;

    /** {@code state} adds what goes back to a mark, and {@code record} what does not, such as the time. */
    Saver(Settings settings, Run run, Consumer<Snapshot> state, Consumer<Snapshot> record) {
        this.settings = settings;
        this.run = run;
        this.state = state;
        this.record = record;
        savedIteration = run.budget().iterations();
        run.sampler().onSearch(() -> mark(false));
    }

    /** The interval runs from the end of the last write, so that a slow disk cannot take all of the time. */
    void betweenSteps() {
        mark(true);
        if (hasNews() && Duration.ofNanos(System.nanoTime() - savedNanos).compareTo(settings.saveInterval) >= 0) {
            save();
        }
    }

    /** Call before a method may change or free the vectors to which the mark refers. */
    void dropMark() {
        mark = null;
    }

    void save() {
        Path file = settings.saveTo;
        if (file == null) {
            return;
        }
        Snapshot whole = mark != null && markedIteration == run.budget().iterations() ? mark.copy() : snapshot(true);
        record.accept(whole);
        savedIteration = run.budget().iterations();
        try {
            AtomicFile.replace(file, channel -> whole.writeTo(channel::write));
            failure = null;
        } catch (IOException cause) {
            failure = new IOException("cannot save the run to " + file + ": " + cause, cause);
            settings.saveFailureListener.accept(failure);
        }
        savedNanos = System.nanoTime();
    }

    /** Keeps the steps since the last save when f or a listener throws. */
    @SuppressWarnings("ReferenceEquality")
    void saveAfter(RuntimeException thrown) {
        try {
            if (hasNews()) {
                save();
            }
        } catch (RuntimeException second) {
            if (second != thrown) {
                thrown.addSuppressed(second);
            }
        }
    }

    /** Returns why the latest write failed, if it did. */
    @Nullable
    IOException failure() {
        return failure;
    }

    /** Returns an ended run's state for a warm start, or null if it has no L-BFGS memory or a large one. */
    @Nullable
    Snapshot memory() {
        if (!Catalog.isLbfgs(settings.solver.name())) {
            return null;
        }
        Snapshot memory = new Snapshot(settings.solver.name(), run.size());
        SavedRun.saveUnits(run, memory);
        state.accept(memory);
        return memory.length() <= LARGEST_MEMORY_KEPT ? memory : null;
    }

    private boolean hasNews() {
        return settings.saveTo != null && run.budget().iterations() > savedIteration;
    }

    private void mark(boolean withPrevious) {
        if (settings.saveTo != null) {
            mark = snapshot(withPrevious);
            markedIteration = run.budget().iterations();
        }
    }

    private Snapshot snapshot(boolean withPrevious) {
        Snapshot snapshot = new Snapshot(settings.solver.name(), run.size());
        SavedRun.save(run, snapshot, withPrevious);
        state.accept(snapshot);
        return snapshot;
    }
}
