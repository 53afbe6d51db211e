package org.adjoint4j.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs programs that time themselves and print numbers. */
final class Processes {
    static final String VECTOR_API = "--add-modules=jdk.incubator.vector";

    private Processes() {}

    /** Returns the command that starts a class in another JVM like this one, with no flags but those given. */
    static List<String> java(String classPath, String mainClass, String... flags) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", classPath, mainClass));
        return command;
    }

    static List<String> java(Class<?> mainClass, String... flags) {
        return java(System.getProperty("java.class.path"), mainClass.getName(), flags);
    }

    /** Gives a JVM a heap that is touched in advance, so that a short run does not time its first page faults. */
    static List<String> onWarmHeap(List<String> java, long megabytes) {
        return withJvmFlags(java, "-Xms" + megabytes + "m", "-Xmx" + megabytes + "m", "-XX:+AlwaysPreTouch");
    }

    static List<String> withJvmFlags(List<String> java, String... flags) {
        List<String> command = new ArrayList<>(java);
        command.addAll(1, List.of(flags));
        return command;
    }

    /**
     * Returns the flags for a heap that may grow, and is touched as it does. Code that allocates would otherwise meet
     * fresh pages for seconds, and look several times slower than it stays.
     */
    static String[] warmGrowingHeap() {
        long megabytes = Math.min(1024, Runtime.getRuntime().maxMemory() >> 20);
        return new String[] {"-Xms" + megabytes + "m", "-XX:+AlwaysPreTouch"};
    }

    static List<String> with(List<String> command, Object... arguments) {
        return Stream.concat(command.stream(), Arrays.stream(arguments).map(String::valueOf))
                .toList();
    }

    /** Runs a program in an empty folder, and returns the numbers that it printed, one to a line. */
    static double[] numbersFrom(List<String> command, String input) {
        try {
            Path folder = Files.createTempDirectory("adjoint4j-benchmark");
            try {
                return run(command, input, folder);
            } finally {
                delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double[] run(List<String> command, String input, Path folder) throws IOException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        int status = process.onExit().join().exitValue();
        if (status != 0) {
            throw new IllegalStateException(
                    String.join(" ", command) + " ended with status " + status + "\n" + Files.readString(err));
        }
        return Files.readAllLines(out).stream().mapToDouble(Double::parseDouble).toArray();
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }
}
