package org.adjoint4j.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Starts a program as a user would: in a JVM of its own, with no flag and only the dependency on optim. */
final class UserProgram {
    static final Path RUNNING_JDK = Path.of(System.getProperty("java.home"));

    private UserProgram() {}

    /** Starts a source file. */
    static Outcome run(Path jdk, Path folder, String fileName, String source) throws IOException, InterruptedException {
        Files.writeString(folder.resolve(fileName), source);
        return java(jdk, folder, classPath(), fileName);
    }

    /** Compiles in this JVM, whose warm compiler saves a second for each program. */
    static Outcome compileAndRun(Path folder, String mainClass, String source)
            throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve(mainClass + ".java"), source);
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, messages, messages, "-proc:none", "-encoding", "UTF-8", "-cp", classPath(), file.toString());
        return status == 0
                ? java(RUNNING_JDK, folder, classPath() + File.pathSeparator + ".", mainClass)
                : new Outcome(status, "", messages.toString(UTF_8));
    }

    private static String classPath() throws IOException {
        return Files.readString(Path.of("target", "user.classpath")).strip();
    }

    private static Outcome java(Path jdk, Path folder, String classPath, String program)
            throws IOException, InterruptedException {
        ProcessBuilder java = new ProcessBuilder(jdk.resolve("bin/java").toString(), "-cp", classPath, program);
        // Before JDK 18, the locale chooses the encoding of sources and of output.
        java.environment().put("LC_ALL", "C.UTF-8");
        return Outcome.ofProcess(java.directory(folder.toFile()), folder);
    }
}
