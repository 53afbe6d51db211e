package org.adjoint4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts a source file as a user would: in a JVM of its own, with no flag and only the dependency on optim. */
final class UserProgram {
    static final Path RUNNING_JDK = Path.of(System.getProperty("java.home"));

    private UserProgram() {}

    static Outcome run(Path jdk, Path folder, String fileName, String source) throws IOException, InterruptedException {
        Files.writeString(folder.resolve(fileName), source);
        String classPath = Files.readString(Path.of("target", "user.classpath")).strip();
        ProcessBuilder java = new ProcessBuilder(jdk.resolve("bin/java").toString(), "-cp", classPath, fileName);
        // Before JDK 18, the locale chooses the encoding of sources and of output.
        java.environment().put("LC_ALL", "C.UTF-8");
        return Outcome.ofProcess(java.directory(folder.toFile()), folder);
    }
}
