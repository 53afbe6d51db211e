package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.adjoint4j.Differentiable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** Runs javac with the library on its processor path. The sources are in the resource folder {@code check}. */
class BuildTimeCheckTest {
    private static final Path SOURCES = Path.of("src/test/resources/org/adjoint4j/bytecode/check");
    private static final String LIBRARY =
            pathOf(Differentiable.class, Adjoint.class, ClassReader.class, ClassNode.class);

    @TempDir
    Path folder;

    record Outcome(boolean succeeded, List<String> messages) {}

    private static String pathOf(Class<?>... types) {
        List<String> entries = new ArrayList<>();
        for (Class<?> type : types) {
            try {
                entries.add(Path.of(type.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI())
                        .toString());
            } catch (URISyntaxException e) {
                throw new IllegalStateException(e);
            }
        }
        return String.join(File.pathSeparator, entries);
    }

    private Outcome compile(String output, String classPath, Path... files) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        List<String> options = List.of(
                "-Xlint:processing",
                "-processorpath",
                LIBRARY,
                "-cp",
                LIBRARY + File.pathSeparator + folder.resolve(classPath),
                "-d",
                folder.resolve(output).toString());
        try (StandardJavaFileManager manager = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            boolean succeeded = javac.getTask(
                            null, manager, diagnostics, options, null, manager.getJavaFileObjects(files))
                    .call();
            return new Outcome(
                    succeeded,
                    diagnostics.getDiagnostics().stream()
                            .map(found -> found.getKind() + " " + found.getMessage(Locale.ROOT))
                            .toList());
        }
    }

    private Path write(String name, String source) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), source);
    }

    @Test
    void goodCodeCompilesInSilenceAndNoneOfItRuns() throws IOException {
        assertThat(compile("out", "", SOURCES.resolve("Good.java"))).isEqualTo(new Outcome(true, List.of()));
        assertThat(System.getProperty("good.ran")).isNull();
        assertThat(folder.resolve("out/Good.class")).exists();
    }

    @TestFactory
    Stream<DynamicTest> eachBadLineIsNamed() throws IOException {
        Outcome outcome = compile("out", "", SOURCES.resolve("Bad.java"));
        List<String> lines = Files.readAllLines(SOURCES.resolve("Bad.java"));
        List<Integer> bad = IntStream.rangeClosed(1, lines.size())
                .filter(number -> lines.get(number - 1).endsWith("// refused"))
                .boxed()
                .toList();
        assertThat(outcome.succeeded()).isFalse();
        assertThat(outcome.messages())
                .allMatch(message -> message.matches("(?s)ERROR Bad.java:\\d+: cannot differentiate .*why: .*fix: .*"))
                .noneMatch(message -> message.toLowerCase(Locale.ROOT).contains("probe"));
        assertThat(folder.resolve("out/a/b/Bad.class"))
                .as("so that the next build fails too")
                .doesNotExist();
        assertThat(bad).hasSizeGreaterThan(15);
        return bad.stream()
                .map(number -> dynamicTest(
                        "line " + number,
                        () -> assertThat(outcome.messages())
                                .as(lines.get(number - 1))
                                .anyMatch(message -> message.contains("Bad.java:" + number + ": cannot"))));
    }

    @Test
    void aLineInALibraryIsNamedUnlessTheLibraryHasARule() throws IOException {
        compile("lib", "", write("Lib.java", """
                package lib;
                public class Lib {
                    public static double trim(double a) {
                        return Double.longBitsToDouble(Double.doubleToLongBits(a) & -2);
                    }
                    public static double other(double a) { return Gone.twice(a); }
                    public static class Rules {
                        @org.adjoint4j.Derivative(of = "trim", in = Lib.class)
                        static double slope(double a) { return 1; }
                    }
                }
                class Gone { static double twice(double a) { return 2 * a; } }
                """));
        Files.delete(folder.resolve("lib/lib/Gone.class"));
        String user = "class U { @org.adjoint4j.Differentiable%s double f(double[] x) { return lib.Lib.%s(x[0]); } }";

        assertThat(compile("out", "lib", write("U.java", user.formatted("", "trim")))
                        .messages())
                .singleElement()
                .asString()
                .startsWith("ERROR Lib.java:4: ")
                .contains("called by U.f (U.java:1)");
        Outcome silent = new Outcome(true, List.of());
        assertThat(compile("out", "lib", write("U.java", user.formatted("(rules = lib.Lib.Rules.class)", "trim"))))
                .isEqualTo(silent);
        assertThat(compile("out", "lib", write("U.java", user.formatted("", "other"))))
                .as("a class that only the run has")
                .isEqualTo(silent);
    }

    @Test
    void aWrongAnnotationOrRuleIsAnError() throws IOException {
        String source = "import org.adjoint4j.*; class U { %s double f(int n, double[] w) { return g(w[0]); }"
                + " static double g(double a) { return a; } %s }";

        assertThat(compile("out", "", write("U.java", source.formatted("@Differentiable(wrt = \"n\")", "")))
                        .messages())
                .containsExactly("ERROR @Differentiable(wrt = \"n\") names no parameter that can vary; these can: w");
        String rule = "@Derivative(of = \"g\") static double slope() { return 1; }";
        assertThat(compile("out", "", write("U.java", source.formatted("@Differentiable", rule)))
                        .messages())
                .singleElement()
                .asString()
                .startsWith("ERROR the rule U.slope fits no method");
    }

    @Test
    void anErrorOfTheCompilersOwnStandsAlone() throws IOException {
        Path first =
                write("U.java", "class U { @org.adjoint4j.Differentiable double f(double[] x) { return V.g(x); } }");
        Path second = write("V.java", "class V { static double g(double[] x) { return y; } }");

        assertThat(compile("out", "", first, second).messages())
                .singleElement()
                .asString()
                .contains("cannot find symbol");
    }

    @TestFactory
    Stream<DynamicTest> eachInstalledJavacFailsAModuleWithoutAnyFlag() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/usr/lib/jvm")), "JDKs are looked for in /usr/lib/jvm");
        List<Path> compilers = new ArrayList<>();
        try (Stream<Path> jdks = Files.list(Path.of("/usr/lib/jvm"))) {
            for (Path jdk : jdks.filter(BuildTimeCheckTest::isRecentJdk).toList()) {
                compilers.add(jdk.toRealPath().resolve("bin/javac"));
            }
        }
        Path module = write("module-info.java", "module app { requires org.adjoint4j; }");
        return compilers.stream()
                .distinct()
                .map(javac -> dynamicTest(javac.toString(), () -> {
                    Path log = folder.resolve("log");
                    Process process = new ProcessBuilder(
                                    javac.toString(),
                                    "-processorpath",
                                    LIBRARY,
                                    "-p",
                                    pathOf(Differentiable.class),
                                    "-d",
                                    folder.resolve("out").toString(),
                                    module.toString(),
                                    SOURCES.resolve("Bad.java").toString())
                            .redirectErrorStream(true)
                            .redirectOutput(log.toFile())
                            .start();
                    try {
                        assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
                    } finally {
                        process.destroyForcibly();
                    }
                    assertThat(process.exitValue()).isEqualTo(1);
                    assertThat(Files.readString(log))
                            .contains("error: Bad.java:")
                            .doesNotContainIgnoringCase("warning")
                            .doesNotContain("Note:");
                }));
    }

    private static boolean isRecentJdk(Path jdk) {
        try {
            return Files.exists(jdk.resolve("bin/javac"))
                    && Files.readString(jdk.resolve("release")).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*");
        } catch (IOException noReleaseFile) {
            return false;
        }
    }
}
