package org.adjoint4j.optim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.SameProblem;
import org.adjoint4j.optim.internal.state.AtomicFile;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.jspecify.annotations.Nullable;

/** Decides which files a run reads and writes, and refuses the wrong ones before f is called. */
final class StateFiles {
    private StateFiles() {}

    /** Returns the file to resume from, or null if the run is a new one. */
    static @Nullable SavedFile toResume(Settings settings, int size) {
        if (settings.resumeFrom == null || isYetToBeWritten(settings.resumeFrom, settings)) {
            return null;
        }
        String solver = settings.solver.name();
        return SavedFile.open(settings.resumeFrom, file -> {
            requireSize(file, size);
            if (!file.solver().equals(solver)) {
                throw file.refusal("is for another solver: " + file.solver() + ", not " + solver + SameProblem.WAY_OUT);
            }
        });
    }

    /** Returns the file whose L-BFGS memory a new run starts with, or null. */
    static @Nullable SavedFile toWarmStart(Settings settings, int size) {
        if (settings.warmStart == null || isYetToBeWritten(settings.warmStart, settings)) {
            return null;
        }
        return SavedFile.open(settings.warmStart, file -> {
            requireSize(file, size);
            if (!Catalog.isLbfgs(file.solver())) {
                throw file.refusal("is for another solver: " + file.solver()
                        + ", while a warm start needs the memory of lbfgs or an m1qn solver");
            }
        });
    }

    static void checkSettings(Settings settings) {
        if (settings.warmStart != null && !Catalog.isLbfgs(settings.solver.name())) {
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

    static double[] bestPoint(Path path) {
        try (SavedFile file = SavedFile.open(path, any -> {})) {
            return Run.savedPoint(file, true);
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
