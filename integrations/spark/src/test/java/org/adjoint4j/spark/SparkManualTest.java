package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java in docs/spark.md as the page says to: packed in a jar, and given to spark-submit's main class. */
class SparkManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```java\\n(.*?)^```");
    private static final Pattern PROMISED = Pattern.compile("println\\(.*\\); // (.*)");

    @TempDir
    Path folder;

    @Test
    void theProgramAndItsVariantsPrintWhatThePageSays() throws Exception {
        List<String> blocks = BLOCK.matcher(Files.readString(Path.of("../../docs/spark.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        // Later blocks go on where the first block's main method stops Spark.
        String source = blocks.get(0)
                .replace(
                        "spark.stop();",
                        blocks.stream().skip(1).map(block -> "{" + block + "}").collect(Collectors.joining())
                                + "spark.stop();");
        assertThat(source).contains(blocks.get(blocks.size() - 1));

        List<String> printed = submit(jar(source));

        assertThat(printed)
                .isNotEmpty()
                .isEqualTo(PROMISED.matcher(source)
                        .results()
                        .map(line -> line.group(1))
                        .toList());
    }

    private Path jar(String source) throws IOException {
        Path file = Files.writeString(folder.resolve("Line.java"), source);
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, messages, messages, "-proc:none", "-encoding", "UTF-8", file.toString());
        assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
        Path jar = folder.resolve("line.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.list(folder)) {
            for (Path each :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                out.putNextEntry(new JarEntry(each.getFileName().toString()));
                Files.copy(each, out);
            }
        }
        return jar;
    }

    private List<String> submit(Path jar) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Path.of("jvm.options").toAbsolutePath(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.apache.spark.deploy.SparkSubmit",
                        "--master=local[2]",
                        "--conf=spark.ui.enabled=false",
                        "--conf=spark.driver.host=127.0.0.1",
                        "--class=Line",
                        jar.toString())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue()).as(Files.readString(err)).isZero();
            return Files.readAllLines(out);
        } finally {
            process.destroyForcibly();
        }
    }
}
