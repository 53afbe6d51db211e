package org.adjoint4j.benchmarks.solvers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.adjoint4j.ScalarFunction;
import org.jspecify.annotations.Nullable;

/**
 * Problems from a Java file in no package. Its public class has a static {@code all(int n)} that returns a list of
 * public records with {@code name, f, start, lower, upper}; the bounds may be null. {@code f} is a
 * {@link ScalarFunction}, or an interface with the same method that is declared to extend {@code java.io.Serializable}.
 */
final class SourceProblems {
    private SourceProblems() {}

    static List<TestProblem> read(Path file, int size) throws IOException {
        String name = String.valueOf(file.getFileName()).replace(".java", "");
        URL[] classes = {compile(file, name).toUri().toURL()};
        // Left open, because the generator reads the classes later.
        ClassLoader loader = new URLClassLoader(classes, SourceProblems.class.getClassLoader());
        try {
            List<TestProblem> problems = new ArrayList<>();
            for (Object problem :
                    (List<?>) loader.loadClass(name).getMethod("all", int.class).invoke(null, size)) {
                problems.add(convert(problem));
            }
            return problems;
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw new IllegalArgumentException(
                    file + " needs a static all(int n) that lists records of name, f, start, lower and upper: " + e, e);
        }
    }

    private static Path compile(Path file, String name) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new IllegalArgumentException("a JDK is needed to compile " + file);
        }
        String text = Files.readString(file)
                .replaceAll(
                        "(interface \\w+ extends) java\\.io\\.Serializable", "$1 " + ScalarFunction.class.getName());
        Path folder = Files.createTempDirectory("problems");
        Path source = Files.writeString(folder.resolve(name + ".java"), text);
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                compiler.run(null, messages, messages, "-g", "-proc:none", "-encoding", "UTF-8", source.toString());
        try (Stream<Path> made = Files.walk(folder)) {
            made.forEach(path -> path.toFile().deleteOnExit());
        }
        if (status != 0) {
            throw new IllegalArgumentException(messages.toString(UTF_8).replace(source.toString(), file.toString()));
        }
        return folder;
    }

    private static TestProblem convert(Object record) throws ReflectiveOperationException {
        TestProblem free = TestProblem.of(
                (String) part(record, "name"), (ScalarFunction) part(record, "f"), (double[]) part(record, "start"));
        return free.within(orElse(part(record, "lower"), free.lower()), orElse(part(record, "upper"), free.upper()));
    }

    private static double[] orElse(@Nullable Object bounds, double[] none) {
        return bounds == null ? none : (double[]) bounds;
    }

    private static Object part(Object record, String name) throws ReflectiveOperationException {
        return record.getClass().getMethod(name).invoke(record);
    }
}
