package org.adjoint4j.benchmarks.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@link Adjoint#source()} shows is what runs: compiled by javac, it gives the same gradient. */
class PrintedWorkloadsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void compileAll() throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString()));
        for (Workload workload : Workload.values()) {
            String source = Adjoint.of(workload.smallProblem().function()).source();
            assertThat(source).doesNotContain("org.adjoint4j.bytecode", "unprintable");
            String renamed = source.replaceFirst("final class \\w+", "final class " + workload.name());
            arguments.add(Files.writeString(folder.resolve(workload.name() + ".java"), renamed)
                    .toString());
        }
        StringWriter errors = new StringWriter();
        PrintWriter writer = new PrintWriter(errors);
        int status =
                ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as("%s", errors).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void theCompiledSourceGivesTheSameValueAndGradient(Workload workload) throws Exception {
        Problem problem = workload.smallProblem();
        double[] expected = new double[problem.point().length];
        double value = Adjoint.of(problem.function()).valueAndGradient(problem.point(), expected);
        Path file = folder.resolve(Workload.class.getPackageName().replace('.', '/'))
                .resolve(workload.name() + ".class");
        Class<?> printed = MethodHandles.lookup().defineClass(Files.readAllBytes(file));
        Method method = Arrays.stream(printed.getDeclaredMethods())
                .filter(candidate -> candidate.getName().equals("valueAndGradient"))
                .findFirst()
                .orElseThrow();
        double[] gradient = new double[expected.length];
        List<Object> arguments = new ArrayList<>(List.of(problem.point(), gradient));
        for (Field capture : problem.function().getClass().getDeclaredFields()) {
            capture.setAccessible(true);
            arguments.add(capture.get(problem.function()));
        }

        assertThat(method.invoke(printed.getDeclaredConstructor().newInstance(), arguments.toArray()))
                .isEqualTo(value);
        double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertThat(gradient).containsExactly(expected, within(1e-13 * largest));
    }
}
