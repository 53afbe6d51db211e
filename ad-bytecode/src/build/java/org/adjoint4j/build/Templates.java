package org.adjoint4j.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Expands each template for int, long and double. For int, {@code $type$} becomes int, {@code $Type$} Int and {@code
 * $Box$} Integer, and PrimitiveX.java becomes IntX.java. It runs from its source, before anything is compiled.
 */
public final class Templates {
    private Templates() {}

    /** Takes the folder of the templates, and the folder to write to. */
    public static void main(String[] args) throws IOException {
        Path templates = Path.of(args[0]);
        try (Stream<Path> files = Files.walk(templates)) {
            for (Path template :
                    files.filter(file -> file.toString().endsWith(".java")).toList()) {
                Path namesake = Path.of(args[1]).resolve(templates.relativize(template));
                expand(template, namesake, "Int", "Integer");
                expand(template, namesake, "Long", "Long");
                expand(template, namesake, "Double", "Double");
            }
        }
    }

    private static void expand(Path template, Path namesake, String type, String box) throws IOException {
        String source = Files.readString(template)
                .replace("$type$", type.toLowerCase(Locale.ROOT))
                .replace("$Type$", type)
                .replace("$Box$", box);
        Path target = namesake.resolveSibling(namesake.getFileName().toString().replace("Primitive", type));
        // A file that is written again has the whole module compiled again.
        if (!Files.exists(target) || !Files.readString(target).equals(source)) {
            Files.createDirectories(target.getParent());
            Files.writeString(target, source);
        }
    }
}
