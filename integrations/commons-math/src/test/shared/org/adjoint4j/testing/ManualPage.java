package org.adjoint4j.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the blocks of docs/math-libraries.md that need one library, and checks what their comments say that they print. */
public final class ManualPage {
    private static final Path PAGE = Path.of("../../docs/math-libraries.md");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^~~~java\\n(.*?)^~~~");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import [^;\\n]+;");
    private static final Pattern PRINTED = Pattern.compile("(?m)// prints (.*)$");

    private ManualPage() {}

    /** Returns the blocks that import a package, after making sure that no block is left to no test. */
    public static List<String> blocksImporting(String packageName) throws IOException {
        List<String> blocks = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(Files.readString(PAGE)); block.find(); ) {
            blocks.add(block.group(1));
        }
        assertThat(blocks)
                .allMatch(code -> code.matches("(?s).*import org\\.adjoint4j\\.(commonsmath|hipparchus)\\..*"));
        blocks.removeIf(code -> !code.contains("import " + packageName + "."));
        return blocks;
    }

    /** Runs a block as the body of a program's main, in a JVM of its own. */
    public static void run(String code, Path folder) throws IOException, InterruptedException {
        StringBuilder program = new StringBuilder("import org.adjoint4j.*; import org.adjoint4j.optim.*;");
        IMPORT.matcher(code).results().forEach(found -> program.append(found.group()));
        program.append("class Snippet { public static void main(String[] arguments) {\n")
                .append(IMPORT.matcher(code).replaceAll(""))
                .append("} }");
        Path source = Files.writeString(folder.resolve("Snippet.java"), program);
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Duser.language=en",
                        "-Duser.country=US",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(Files.readAllLines(output))
                .isNotEmpty()
                .isEqualTo(PRINTED.matcher(code)
                        .results()
                        .map(found -> found.group(1))
                        .toList());
    }
}
