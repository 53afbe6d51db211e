package org.adjoint4j.examples;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the script in an empty project, with stand-ins for Maven and Java that tell how they were called. */
@DisabledOnOs(OS.WINDOWS)
class RunScriptTest {
    @TempDir
    Path folder;

    private Path project;
    private Path tools;

    @BeforeEach
    void makeProject() throws IOException {
        project = folder.resolve("a project");
        tools = folder.resolve("a jdk/bin");
        write(project.resolve("pom.xml"), "");
        for (String module : List.of(
                "ad-core",
                "ad-bytecode",
                "optim",
                "examples",
                "benchmarks",
                "integrations/spark",
                "integrations/spark-example")) {
            write(project.resolve(module + "/pom.xml"), "");
            write(project.resolve(module + "/src/main/A.java"), "");
        }
        write(project.resolve("ad-bytecode/src/build/Tool.java"), "");
        Files.copy(Path.of("../run"), project.resolve("run"), COPY_ATTRIBUTES);
        tool("mvn", """
                echo "$@" >>builds; echo chatter; echo chatter >&2
                if [ -e broken ]; then echo 'A.java:1: error'; exit 1; fi
                for module in examples benchmarks integrations/spark-example; do
                  mkdir -p $module/target/run $module/target/run-spark; touch $module/target/${module##*/}-1.jar
                done
                """);
        tool("java", """
                echo 'WARNING: Using incubator modules: jdk.incubator.vector' >&2
                pwd -P; printf '<%s>' "$@"; echo 'a complaint' >&2; exit 7
                """);
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private void tool(String name, String script) throws IOException {
        write(tools.resolve(name), "#!/bin/sh\n" + script);
        assertThat(tools.resolve(name).toFile().setExecutable(true)).isTrue();
    }

    private Outcome run(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(project.resolve("run").toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("JAVA_HOME", tools.getParent().toString());
        builder.environment().put("PATH", tools + File.pathSeparator + System.getenv("PATH"));
        return Outcome.ofProcess(builder, folder);
    }

    private int buildsAfterARun() throws IOException, InterruptedException {
        run();
        return Files.readAllLines(project.resolve("builds")).size();
    }

    @Test
    void passesOnArgumentsFolderStatusAndMessagesButNoNotices() throws Exception {
        Outcome outcome = run("fit", "my data.csv");

        assertThat(outcome.out())
                .startsWith(folder.toRealPath() + "\n")
                .contains("<--add-modules><jdk.incubator.vector>")
                .endsWith("<org.adjoint4j.examples.Main><fit><my data.csv>");
        assertThat(outcome.err()).isEqualTo("a complaint\n");
        assertThat(outcome.status()).isEqualTo(7);
        assertThat(run("bench", "kappa").out()).endsWith("<org.adjoint4j.benchmarks.Main><kappa>");
        assertThat(run("gradbench").out()).endsWith("<org.adjoint4j.benchmarks.gradbench.Main>");
    }

    @Test
    void buildsOnlyAfterASourceOrPomHasChanged() throws Exception {
        assertThat(buildsAfterARun()).isEqualTo(1);
        write(project.resolve("optim/src/test/ATest.java"), "new");
        assertThat(buildsAfterARun()).isEqualTo(1);
        write(project.resolve("optim/src/main/A.java"), "edited");
        assertThat(buildsAfterARun()).isEqualTo(2);
        Files.delete(project.resolve("ad-core/src/main/A.java"));
        assertThat(buildsAfterARun()).isEqualTo(3);
        write(project.resolve("optim/pom.xml"), "edited");
        assertThat(buildsAfterARun()).isEqualTo(4);
    }

    @Test
    void onlyItsOwnCommandsBuildSpark() throws Exception {
        run();
        write(project.resolve("integrations/spark/src/main/A.java"), "edited");
        assertThat(buildsAfterARun()).isEqualTo(1);
        assertThat(Files.readString(project.resolve("builds")))
                .contains("--projects examples ")
                .doesNotContain("spark");

        assertThat(run("spark", "a.csv").out())
                .contains("/a project/integrations/spark/jvm.options>")
                .endsWith("<org.adjoint4j.examples.spark.SparkCommand><a.csv>");
        assertThat(run("bench", "spark", "-h").out()).endsWith("<org.adjoint4j.examples.spark.SparkBenchmark><-h>");
        write(project.resolve("examples/src/main/A.java"), "edited");
        run("spark");
        assertThat(Files.readAllLines(project.resolve("builds")))
                .filteredOn(line -> line.contains("spark-example"))
                .hasSize(2);
    }

    @Test
    void aFailedBuildIsShownRunsNothingAndIsTriedAgain() throws Exception {
        write(project.resolve("broken"), "");

        Outcome outcome = run();

        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).contains("A.java:1: error", "the build failed");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(buildsAfterARun()).isEqualTo(2);
    }
}
