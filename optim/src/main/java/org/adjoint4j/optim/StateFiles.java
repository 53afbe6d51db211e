package org.adjoint4j.optim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adjoint4j.optim.internal.run.SavedRun;
import org.adjoint4j.optim.internal.state.AtomicFile;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.jspecify.annotations.Nullable;

/** Decides which files a run reads and writes, and refuses the wrong ones before f is called. */
final class StateFiles {
    static final String NEEDS_LBFGS = ", while a warm start needs the memory of lbfgs or an m1qn solver";

    private StateFiles() {}

    /** Returns what {@code reader} makes of the file to resume from. */
    static <T> T resume(Settings settings, int size, Function<SavedFile, T> reader) {
        String solver = settings.solver.name();
        Consumer<SavedFile> check = headerCheck(size, solver::equals, ", not " + solver + SavedRun.WAY_OUT);
        return SavedFile.read(Objects.requireNonNull(settings.resumeFrom), check, reader);
    }

    /** Returns what {@code reader} makes of the L-BFGS memory that a new run starts with. */
    static <T> T warmStart(Settings settings, int size, Function<SavedFile, T> reader) {
        Consumer<SavedFile> check = headerCheck(size, Catalog::isLbfgs, NEEDS_LBFGS);
        return settings.warmMemory != null
                ? reader.apply(SavedFile.of("the earlier result", settings.warmMemory, check))
                : SavedFile.read(Objects.requireNonNull(settings.warmStart), check, reader);
    }

    /** Returns whether a file is to be read. On a program's first launch, the one that it saves to is not there yet. */
    static boolean isToBeRead(@Nullable Path source, Settings settings) {
        return source != null && !(Files.notExists(source) && isSame(source, settings.saveTo));
    }

    static void checkSettings(Settings settings) {
        if ((settings.warmStart != null || settings.warmMemory != null) && !Catalog.isLbfgs(settings.solver.name())) {
            throw new IllegalArgumentException(settings.solver.name()
                    + " cannot take a warm start; use Solver.lbfgs() or an m1qn solver in both runs");
        }
        Path target = settings.saveTo;
        if (target == null) {
            return;
        }
        if (Files.exists(target) && !isSame(target, settings.resumeFrom) && !isSame(target, settings.warmStart)) {
            throw new IllegalArgumentException(target + " exists, and saving would overwrite it;"
                    + " add resumeFrom(file) to go on from it, or delete it to start again");
        }
        try {
            AtomicFile.requireWritable(target);
        } catch (IOException failure) {
            // A full disk may clear up, and is reported at each write. A wrong path never will.
            Path folder = target.toAbsolutePath().getParent();
            if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
                throw new UncheckedIOException(
                        "cannot save to " + target + ": its folder does not exist or is not writable", failure);
            }
        }
    }

    /** {@code complaint} goes on from the name of a solver that does not suit. */
    private static Consumer<SavedFile> headerCheck(int size, Predicate<String> suits, String complaint) {
        return file -> {
            if (file.size() != size) {
                throw file.refusal("is for another n: it has " + file.size() + " variables, and the start has " + size);
            }
            if (!suits.test(file.solver())) {
                throw file.refusal("is for another solver: " + file.solver() + complaint);
            }
        };
    }

    private static boolean isSame(Path file, @Nullable Path other) {
        try {
            return other != null
                    && Files.isSameFile(
                            file.toAbsolutePath().normalize(),
                            other.toAbsolutePath().normalize());
        } catch (IOException missing) {
            return false;
        }
    }
}
