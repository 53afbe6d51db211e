package org.adjoint4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** A file that an option may name. It is checked before the work, so that a slip costs neither time nor data. */
record OutputFile(CommandSpec command, @Nullable Path path) {
    /** Refuses a path among {@code taken}, and adds it to them. */
    static OutputFile choose(CommandSpec command, String option, @Nullable Path path, List<Path> taken) {
        if (path != null) {
            Path folder = path.toAbsolutePath().getParent();
            String fault = Files.isDirectory(path) || folder == null
                    ? "is a folder"
                    : !Files.isDirectory(folder)
                            ? "is in a folder that does not exist"
                            : taken.stream().anyMatch(other -> isSame(path, other))
                                    ? "would overwrite another file of this command"
                                    : null;
            if (fault != null) {
                throw new ParameterException(command.commandLine(), option + ": " + path + " " + fault);
            }
            taken.add(path);
        }
        return new OutputFile(command, path);
    }

    private static boolean isSame(Path a, Path b) {
        try {
            return Files.isSameFile(
                    a.toAbsolutePath().normalize(), b.toAbsolutePath().normalize());
        } catch (IOException oneDoesNotExist) {
            return false;
        }
    }

    /** Writes the text if the option was given. Returns false, having said why, if that failed. */
    boolean write(Supplier<String> text) {
        try {
            if (path != null) {
                Files.writeString(path, text.get());
            }
            return true;
        } catch (IOException e) {
            command.commandLine().getErr().println(path + ": cannot write the file: " + e);
            return false;
        }
    }
}
