package org.adjoint4j.bytecode.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.adjoint4j.ScalarFunction;

/** Compiles Java source that holds {@code static double f(double[] x)}, with its line numbers and its variables' names. */
final class Sources {
    private Sources() {}

    static List<ScalarFunction> compile(List<String> sources, Path folder)
            throws IOException, ReflectiveOperationException {
        List<String> arguments =
                new ArrayList<>(List.of("-g", "-proc:none", "-cp", System.getProperty("java.class.path")));
        for (int i = 0; i < sources.size(); i++) {
            Path file = Files.createDirectory(folder.resolve("p" + i)).resolve("Example.java");
            Files.writeString(
                    file,
                    "package p%d; public class Example { %s public static org.adjoint4j.ScalarFunction F = Example::f; }"
                            .formatted(i, sources.get(i)));
            arguments.add(file.toString());
        }
        StringWriter errors = new StringWriter();
        PrintWriter writer = new PrintWriter(errors);
        int status =
                ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as(errors::toString).isZero();
        // It stays open, since the generator reads the class files through it.
        ClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, Sources.class.getClassLoader());
        List<ScalarFunction> functions = new ArrayList<>();
        for (int i = 0; i < sources.size(); i++) {
            functions.add((ScalarFunction)
                    loader.loadClass("p" + i + ".Example").getField("F").get(null));
        }
        return functions;
    }
}
