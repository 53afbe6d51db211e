package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.adjoint4j.ScalarFunction;

/** Expressions in {@code x}, compiled into functions in a class loader of their own. */
record Expressions(URLClassLoader loader, List<ScalarFunction> functions) {
    static Expressions compile(Path folder, List<String> expressions) throws IOException, ReflectiveOperationException {
        Path source = folder.resolve("Table.java");
        Files.writeString(
                source,
                expressions.stream()
                        .collect(Collectors.joining(
                                ",\nx -> ",
                                "public class Table { public static org.adjoint4j.ScalarFunction[] all = {x -> ",
                                "}; }")));
        int status = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                        System.out,
                        System.err,
                        "-proc:none",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        assertThat(status).isZero();
        URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, Expressions.class.getClassLoader());
        return new Expressions(loader, List.of((ScalarFunction[])
                loader.loadClass("Table").getField("all").get(null)));
    }
}
