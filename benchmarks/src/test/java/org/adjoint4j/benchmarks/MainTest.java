package org.adjoint4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands at the least effort. Their times are not judged. */
class MainTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String... arguments) {
        return Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
    }

    /** Returns the cells after the first, in the row that starts with {@code title}. */
    private List<String> row(String title) {
        String line = out.toString()
                .lines()
                .filter(candidate -> candidate.startsWith("| " + title + " "))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no row " + title + " in " + out + err));
        return Arrays.stream(line.split("\\|")).skip(2).map(String::strip).toList();
    }

    private static double number(String cell) {
        return Double.parseDouble(cell.replace(",", ""));
    }

    @Test
    void theTapeOfLoopsIsSmallerThanPadre2s() {
        assertThat(run("tape", "--quick")).as("%s", err).isZero();

        assertThat(number(row("loops").get(5))).isBetween(1e6, 6103e3);
    }

    @Test
    void twentySnapshotsGiveTheSameGradientInAHundredthOfTheMemory() {
        assertThat(run("checkpoint")).as("%s", err).isZero();

        assertThat(number(row("20").get(2))).isGreaterThan(100);
        assertThat(number(row("20").get(4))).isLessThan(1e-13);
    }

    @Test
    void theTableRunsUnderJmhAndDrawsItsChart(@TempDir Path folder) throws IOException {
        Path chart = folder.resolve("kappa.svg");

        assertThat(run("table", "loops", "--columns", "manual", "--seconds", "0.02", "--chart", chart.toString()))
                .as("%s", err)
                .isZero();

        assertThat(number(row("loops").get(2))).isPositive();
        assertThat(Files.readString(chart))
                .contains("loops, manual: " + row("loops").get(2));
    }

    @Test
    void anIterationIsTimedWithoutTheRivalsIfTheyAreNotBuilt(@TempDir Path empty) {
        assertThat(run("iteration", "--sizes", "1000", "--seconds", "0.02", "--rivals", empty.toString()))
                .as("%s", err)
                .isZero();

        assertThat(row("1,000")).hasSize(3).allMatch(cell -> number(cell) > 0);
        assertThat(out.toString()).contains("No rival was timed");
    }

    @Test
    void aSecondAdjointOfTheSameCodeLoadsNoClass() {
        assertThat(run("cold-start", "--runs", "1")).as("%s", err).isZero();

        assertThat(number(row("the gradient").get(1))).isPositive();
        assertThat(out.toString()).contains("ms and loads 0.");
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertThat(run("kappa", "rosenbrok")).isEqualTo(2);
        assertThat(run("products", "--forks", "0")).isEqualTo(2);
        assertThat(run("products", "--seconds", "NaN")).isEqualTo(2);
        assertThat(run("table", "--columns", "adolc-replay", "--rivals", "nowhere"))
                .isEqualTo(2);
        assertThat(run("table", "--chart", "nowhere/kappa.svg")).isEqualTo(2);

        assertThat(err.toString())
                .contains(
                        "no workload 'rosenbrok'; choose from [loops, rosenbrock",
                        "--forks must be",
                        "--seconds must be",
                        "no rivals in nowhere",
                        "cannot write the chart");
        assertThat(out.toString()).isEmpty();
    }
}
