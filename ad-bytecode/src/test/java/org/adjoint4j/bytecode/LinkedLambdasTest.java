package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What keeps a cold start short, by counts of classes rather than by the clock. */
class LinkedLambdasTest {
    static final class FirstGradient {
        public static void main(String[] arguments) {
            System.out.println(Adjoint.of(x -> Math.pow(x[1] - x[0] * x[0], 2)).gradient(new double[] {1, 3})[0]);
        }
    }

    @Test
    void aFirstGradientLinksFewLambdas(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("classes.log");
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-verbose:class",
                        "-cp",
                        System.getProperty("java.class.path"),
                        FirstGradient.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        assertThat(java.waitFor()).isZero();
        List<String> lines = Files.readAllLines(log);
        assertThat(lines).contains("-8.0");
        assertThat(lines.stream().filter(line -> line.matches(".* org\\.adjoint4j\\S*\\$\\$Lambda.*")))
                .hasSizeBetween(1, 20);
    }
}
