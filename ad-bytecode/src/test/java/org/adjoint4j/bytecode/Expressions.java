package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.adjoint4j.ScalarFunction;

/** Expressions in {@code x}, compiled into functions in a class loader of their own. */
record Expressions(URLClassLoader loader, List<ScalarFunction> functions) {
    static Expressions compile(Path folder, List<String> expressions) throws IOException, ReflectiveOperationException {
        Class<?> table = load(
                folder, "public static ScalarFunction[] all = {x -> " + String.join(",\nx -> ", expressions) + "};");
        return new Expressions((URLClassLoader) table.getClassLoader(), List.of((ScalarFunction[])
                table.getField("all").get(null)));
    }

    /** Compiles a class named Table with these members, in a new folder within the given one. */
    static Class<?> load(Path parent, String members) throws IOException, ReflectiveOperationException {
        Path folder = Files.createTempDirectory(parent, "table");
        Path source = folder.resolve("Table.java");
        Files.writeString(source, "import org.adjoint4j.*; public class Table {" + members + "}");
        int status = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "-proc:none",
                        "-nowarn",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        assertThat(status).isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Expressions.class.getClassLoader())
                .loadClass("Table");
    }
}
