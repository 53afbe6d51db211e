package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.Differences;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Code from other compilers, releases, modules and loaders. */
class ClassFilesTest {
    private static final int NEWEST = Runtime.version().feature();

    @TempDir
    Path folder;

    static Stream<Arguments> releases() {
        return IntStream.of(8, 9, 11, 17, 21, 25)
                .filter(release -> release <= NEWEST)
                .boxed()
                .flatMap(release -> Stream.of(arguments(release, "-g"), arguments(release, "-g:none")));
    }

    @ParameterizedTest
    @MethodSource
    void releases(int release, String debug) throws Exception {
        for (String name : release < 21 ? List.of("Classic") : List.of("Classic", "Modern")) {
            javac("--release", "" + release, debug, "-d", folder.toString(), source(name + ".java"));
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                check(function(loader, name));
            }
        }
    }

    @Test
    void aChildLoaderThatHidesAClassOfItsParent() throws Exception {
        Path parents = Files.createDirectory(folder.resolve("parent"));
        Path file = Path.of(source("Classic.java"));
        javac("-d", folder.toString(), file.toString());
        Files.writeString(file, Files.readString(file).replace("Math.exp", "Math.sin"));
        javac("-d", parents.toString(), file.toString());
        try (URLClassLoader parent =
                        new URLClassLoader(new URL[] {parents.toUri().toURL()});
                URLClassLoader child =
                        new URLClassLoader(new URL[] {folder.toUri().toURL()}, parent) {
                            @Override
                            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                                Class<?> loaded = findLoadedClass(name);
                                return loaded != null
                                        ? loaded
                                        : name.startsWith("model.") ? findClass(name) : super.loadClass(name, resolve);
                            }
                        }) {
            ScalarFunction first = function(parent, "Classic");
            ScalarFunction second = function(child, "Classic");
            assertThat(first.value(point())).isNotEqualTo(second.value(point()));
            check(x -> first.value(x) * second.value(x));
        }
    }

    @Test
    void aModuleThatOpensNothing() throws Exception {
        Path descriptor = Files.writeString(folder.resolve("module-info.java"), "module model { exports model; }");
        Path classes = folder.resolve("classes");
        javac("-d", classes.toString(), descriptor.toString(), source("Classic.java"));
        ModuleLayer boot = ModuleLayer.boot();
        ModuleLayer layer = boot.defineModulesWithOneLoader(
                boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("model")),
                getClass().getClassLoader());
        check(function(layer.findLoader("model"), "Classic"));
    }

    @Test
    void aProgramOnTheModulePath() throws Exception {
        Path descriptor = Files.writeString(
                folder.resolve("module-info.java"), "module app { requires org.adjoint4j.bytecode; }");
        Path main = Files.writeString(folder.resolve("Main.java"), """
    package app;
    public class Main {
        private record Pair(double a, double b) {}
        public static void main(String[] args) {
            var adjoint = org.adjoint4j.bytecode.Adjoint.of(x -> java.util.stream.Stream.of(new Pair(x[0], x[1]))
                    .sorted().mapToDouble(p -> p.a * p.b).sum());
            System.out.print(java.util.Arrays.toString(adjoint.gradient(new double[] {2, 3})));
        }
    }
    """);
        Path classes = folder.resolve("classes");
        javac("-p", library(), "-d", classes.toString(), descriptor.toString(), main.toString());
        assertThat(run("java", "-p", library() + File.pathSeparator + classes, "-m", "app/app.Main"))
                .isEqualTo("[3.0, 2.0]");
    }

    @Test
    void jshell() throws Exception {
        Path script = Files.writeString(folder.resolve("session.jsh"), """
    import org.adjoint4j.bytecode.Adjoint
    record Pair(double a, double b) {}
    double weight = 2
    double f(double[] x) { var p = new Pair(x[0], x[1]); return weight * p.a() * p.b(); }
    java.util.function.DoubleUnaryOperator twice = t -> 2 * t
    void show() { System.out.print(Arrays.toString(Adjoint.of(x -> twice.applyAsDouble(f(x))).gradient(new double[] {2, 3}))); }
    show()
    double f(double[] x) { return Arrays.stream(x).map(v -> weight * v * v).sum(); }
    show()
    double g(double[] x) { return x[0] * x[0]; }
    org.adjoint4j.ScalarFunction calling = x -> g(x)
    Adjoint kept = Adjoint.of(calling)
    System.out.print(kept.gradient(new double[] {3})[0] + " ")
    double g(double[] x) { return x[0] * x[0] * x[0]; }
    System.out.print(Adjoint.of(calling).gradient(new double[] {3})[0] + " " + kept.gradient(new double[] {3})[0])
    /exit
    """);
        assertThat(run(
                        "jshell",
                        "-J-Djava.util.prefs.userRoot=" + folder,
                        "--class-path",
                        library(),
                        script.toString()))
                .endsWith("[12.0, 8.0][16.0, 24.0]6.0 27.0 27.0");
    }

    @Test
    void kotlin() throws Exception {
        assumeTrue(NEWEST < 25, "this Kotlin compiler does not start on JDK 25");
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        ExitCode exit = new K2JVMCompiler()
                .exec(
                        new PrintStream(messages, true, StandardCharsets.UTF_8),
                        "-no-stdlib",
                        "-no-reflect",
                        "-jvm-target",
                        "17",
                        "-cp",
                        locationOf(kotlin.Unit.class) + File.pathSeparator + locationOf(ScalarFunction.class),
                        "-d",
                        folder.toString(),
                        source("Models.kt"));
        assertThat(exit).as(messages.toString(StandardCharsets.UTF_8)).isEqualTo(ExitCode.OK);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Map<?, ?> functions = (Map<?, ?>)
                    loader.loadClass("model.ModelsKt").getMethod("functions").invoke(null);
            ScalarFunction suspending = (ScalarFunction) functions.remove("coroutines");
            assertThatThrownBy(() -> Adjoint.of(suspending).gradient(Differences.point()))
                    .isInstanceOf(NotDifferentiableException.class)
                    .hasMessageContaining("Models.kt:");
            assertThat(functions).hasSize(4).allSatisfy((name, f) -> check((ScalarFunction) f));
        }
    }

    @SuppressWarnings("unchecked") // each source declares that type
    private static ScalarFunction function(ClassLoader loader, String name) throws ReflectiveOperationException {
        return ((ToDoubleFunction<double[]>)
                loader.loadClass("model." + name).getConstructor().newInstance())::applyAsDouble;
    }

    private String source(String name) throws IOException {
        try (InputStream in = getClass().getResourceAsStream(name + ".txt")) {
            return Files.write(folder.resolve(name), in.readAllBytes()).toString();
        }
    }

    static void javac(String... arguments) {
        StringWriter messages = new StringWriter();
        PrintWriter writer = new PrintWriter(messages);
        String[] all =
                Stream.concat(Stream.of("-proc:none"), Stream.of(arguments)).toArray(String[]::new);
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, all))
                .as(messages::toString)
                .isZero();
    }

    private String run(String tool, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", tool).toString());
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ends").isTrue();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(output);
    }

    private static String library() {
        return Stream.of(
                        ScalarFunction.class,
                        Adjoint.class,
                        org.objectweb.asm.Type.class,
                        org.objectweb.asm.tree.ClassNode.class,
                        com.github.javaparser.JavaParser.class)
                .map(ClassFilesTest::locationOf)
                .collect(Collectors.joining(File.pathSeparator));
    }

    private static String locationOf(Class<?> type) {
        return Path.of(java.net.URI.create(
                        type.getProtectionDomain().getCodeSource().getLocation().toString()))
                .toString();
    }
}
