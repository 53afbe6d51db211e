package org.adjoint4j.optim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import org.adjoint4j.optim.internal.run.SavedRun;
import org.adjoint4j.optim.internal.state.AtomicFile;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.jspecify.annotations.Nullable;

/** Decides which files a run reads and writes, and refuses the wrong ones before f is called. */
final class StateFiles {
    private StateFiles() {}

    /** Returns what {@code reader} makes of the file to resume from, or null if the run is a new one. */
    static @Nullable Driver resume(Settings settings, int size, Function<SavedFile, Driver> reader) {
        if (settings.resumeFrom == null || isYetToBeWritten(settings.resumeFrom, settings)) {
            return null;
        }
        String solver = settings.solver.name();
        Consumer<SavedFile> check = file -> {
            requireSize(file, size);
            if (!file.solver().equals(solver)) {
                throw file.refusal("is for another solver: " + file.solver() + ", not " + solver + SavedRun.WAY_OUT);
            }
        };
        return SavedFile.read(settings.resumeFrom, check, reader);
    }

    /** Returns what {@code reader} makes of the L-BFGS memory that a new run starts with, or null if there is none. */
    static @Nullable Driver warmStart(Settings settings, int size, Function<SavedFile, Driver> reader) {
        Consumer<SavedFile> check = file -> {
            requireSize(file, size);
            if (!Catalog.isLbfgs(file.solver())) {
                throw file.refusal("is for another solver: " + file.solver()
                        + ", while a warm start needs the memory of lbfgs or an m1qn solver");
            }
        };
        if (settings.warmMemory != null) {
            return reader.apply(SavedFile.of("the earlier result", settings.warmMemory, check));
        }
        Path path = settings.warmStart;
        return path == null || isYetToBeWritten(path, settings) ? null : SavedFile.read(path, check, reader);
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

    private static void requireSize(SavedFile file, int size) {
        if (file.size() != size) {
            throw file.refusal("is for another n: it has " + file.size() + " variables, and the start has " + size);
        }
    }

    /** On a program's first launch, the file that it saves to and reads from is not there yet. */
    private static boolean isYetToBeWritten(Path source, Settings settings) {
        return Files.notExists(source) && isSame(source, settings.saveTo);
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
