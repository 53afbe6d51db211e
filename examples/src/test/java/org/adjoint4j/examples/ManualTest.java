package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs every block of Java in README.md and docs, but for the pages of integrations that test their own. */
class ManualTest {
    private static final Path ROOT = Path.of("..");

    @TempDir
    Path folder;

    private Outcome run(Snippet snippet) throws IOException, InterruptedException {
        Path own = Files.createTempDirectory(folder, "snippet");
        return UserProgram.compileAndRun(own, snippet.mainClass(), snippet.program());
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.find(ROOT, 2, (file, attributes) -> isPage(ROOT.relativize(file)))) {
            return files.sorted().toList();
        }
    }

    private static boolean isPage(Path file) {
        if (file.equals(Path.of("docs", "spark.md"))) {
            return false; // SparkManualTest has Spark on its class path
        }
        return file.equals(Path.of("README.md"))
                || (file.startsWith("docs") && file.toString().endsWith(".md"));
    }

    @TestFactory
    List<DynamicTest> everySnippetRuns() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (Path page : pages()) {
            for (Snippet snippet : Snippet.findAll(Files.readString(page))) {
                String place = ROOT.relativize(page) + ":" + snippet.line();
                tests.add(dynamicTest(place, () -> {
                    Outcome outcome = run(snippet);
                    assertThat(outcome.status())
                            .as("%s%n%s", place, outcome.err())
                            .isZero();
                }));
            }
        }
        return tests;
    }

    @Test
    void programsAndFragmentsRunAndAFaultShowsItsLineInThePage() throws Exception {
        List<Snippet> snippets = Snippet.findAll("""
                ```java
                public class Whole {
                    public static void main(String[] args) { System.out.print("whole"); }
                }
                ```
                ```javascript
                not Java
                ```
                1. In a list:
                   ```java
                   import java.time.Duration;
                   System.out.print(List.of(Duration.ZERO, Status.CONVERGED));
                   throw new IllegalStateException();
                   ```
                """);

        assertThat(snippets).hasSize(2);
        assertThat(run(snippets.get(0))).isEqualTo(new Outcome(0, "whole", ""));
        Outcome fragment = run(snippets.get(1));
        assertThat(fragment.out()).isEqualTo("[PT0S, CONVERGED]");
        assertThat(fragment.err()).contains("Snippet.java:13");
        assertThat(fragment.status()).isNotZero();
    }
}
