package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitTest {
    @TempDir
    Path folder;

    private Outcome fit(String table, Object... options) throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), table);
        return Outcome.ofExample(Stream.concat(Stream.of("fit", file), Stream.of(options))
                .map(String::valueOf)
                .toArray(String[]::new));
    }

    @Test
    void reachesThePublishedMinimumOnTheWisconsinData() {
        Path file = Path.of("../../shared/reference/wdbc/wdbc.csv");
        assumeTrue(Files.exists(file), "the Wisconsin Diagnostic Breast Cancer data is not at " + file);

        Outcome outcome = Outcome.ofExample("fit", file.toString());

        assertThat(outcome.err()).isEmpty();
        assertThat(outcome.status()).isZero();
        assertThat(outcome.figure("minimum")).isCloseTo(37.7589459619, within(1e-9));
        assertThat(outcome.figure("(intercept)")).isCloseTo(-0.214502717402, within(2e-6));
        assertThat(outcome.out()).contains("562 of 569 rows", "fractal_dimension_worst");
    }

    @ParameterizedTest
    @CsvSource({"3, 7", "-1e308, 1e308", "1e-320, 2e-320", "1000000000000001, 1000000000000002"})
    void twoRowsStandardiseToPlusAndMinusOneAtAnyScale(String low, String high) throws IOException {
        Outcome outcome = fit("dose,ill\n" + low + ",no\n" + high + ",yes\n");

        // f = 2 log(1 + exp(−w)) + w²/2 is least where w = 2 / (1 + exp w), and that map is a contraction.
        double w = 0;
        for (int i = 0; i < 100; i++) {
            w = 2 / (1 + Math.exp(w));
        }
        assertThat(outcome.figure("dose")).isCloseTo(w, within(1e-6));
        assertThat(outcome.figure("minimum")).isCloseTo(2 * Math.log1p(Math.exp(-w)) + w * w / 2, within(1e-10));
        assertThat(outcome.out()).contains("ill: yes against no", "100.00% (2 of 2 rows)");
    }

    @Test
    void constantColumnsLeaveTheLogOddsToTheIntercept() throws IOException {
        Outcome outcome = fit("tenth,100%s,y\n0.1,0,1\n0.1,0,1\n0.1,0,0\n");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.figure("tenth")).isZero();
        assertThat(outcome.figure("100%s")).isZero();
        assertThat(outcome.figure("(intercept)")).isCloseTo(Math.log(2), within(1e-6));
        assertThat(outcome.figure("minimum")).isCloseTo(Math.log(27 / 4.0), within(1e-10));
    }

    @Test
    void theLossDoesNotOverflowFarFromTheMinimum() {
        LogisticRegression model = new LogisticRegression(new double[][] {{0}, {1}}, new double[] {-1, 1});

        assertThat(model.loss(new double[] {0, 5000})).isEqualTo(5000);
    }

    @Test
    void comparesSolversInAReportWhereNamesStayText() throws IOException {
        Path page = folder.resolve("fit.html");
        Path history = folder.resolve("fit.csv");

        Outcome outcome = fit(
                "<b>dose,<i>ill\n1,no\n2,yes\n3,no\n4,yes\n",
                "--solver",
                "LBFGS,newton",
                "--report",
                page,
                "--history",
                history);

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).containsPattern("solver +lbfgs").containsPattern("solver +newton");
        assertThat(page)
                .content()
                .contains("t.csv, &lt;i&gt;ill: yes against no", "&lt;b&gt;dose")
                .doesNotContain("<b>", "<i>");
        assertThat(history).content().contains("\nlbfgs,0,1,0," + 4 * Math.log(2), "\nnewton,1,");
    }

    @Test
    void badOptionsAreRefusedBeforeAnythingIsWritten() throws IOException {
        String table = "a,y\n1,0\n2,1\n";

        assertThat(fit(table, "--solver", "lbgfs").err()).contains("lbgfs", "lbfgs");
        assertThat(fit(table, "--report", folder.resolve("no/such.html")).err()).contains("does not exist");
        Outcome overwriting = fit(table, "--history", folder.resolve("./t.csv"));
        assertThat(overwriting.status()).isEqualTo(2);
        assertThat(overwriting.err()).contains("would overwrite");
        assertThat(folder.resolve("t.csv")).hasContent(table);
    }

    @Test
    void aFaultIsOneLineAndAFailure() throws IOException {
        Path missing = folder.resolve("none.csv");
        String end = System.lineSeparator();

        assertThat(Outcome.ofExample("fit", missing.toString()))
                .isEqualTo(new Outcome(1, "", missing + ": no such file" + end));
        assertThat(fit("a,y\n1,0\nx,1\n"))
                .isEqualTo(new Outcome(
                        1, "", folder.resolve("t.csv") + ": line 3, column 1 (a): 'x' is not a number" + end));
    }
}
