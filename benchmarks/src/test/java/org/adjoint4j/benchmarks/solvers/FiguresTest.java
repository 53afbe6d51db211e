package org.adjoint4j.benchmarks.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Holds the solvers to their counts, on generated adjoints. */
class FiguresTest {
    private static String reference(String name) {
        Path path = Path.of("../../shared/reference", name);
        assumeTrue(Files.exists(path), "the reference data is not at " + path);
        return path.toString();
    }

    private static String run(String... arguments) {
        StringWriter out = new StringWriter();
        int status = new CommandLine(new SolversCommand())
                .setOut(new PrintWriter(out))
                .execute(arguments);
        assertThat(status).isZero();
        return out.toString();
    }

    private static double figure(String out, String before) {
        Matcher matcher = Pattern.compile(before + " +([\\d.]+)").matcher(out);
        assertThat(matcher.find()).as(out).isTrue();
        return Double.parseDouble(matcher.group(1));
    }

    @Test
    void theDefaultSolvesTheBuiltInSets() {
        assertThat(run("small", "--solvers=auto")).containsPattern("solved +20/20");
        assertThat(run("classic", "--solvers=auto", "--size=60")).containsPattern("solved +33/33");
    }

    @ParameterizedTest
    @CsvSource({"auto, scipy_lbfgsb, 26, 0.5", "lbfgs, scipy_lbfgsb, 26, 0.8", "newton-cg, scipy_newton_cg, 22, 0.9"})
    void cutest(String solver, String peer, int problems, double ratio) {
        String out = run(
                reference("cutest/Cutest.java"),
                "--solvers=" + solver,
                "--peers=" + reference("cutest/reference.tsv"),
                "--against=" + peer);
        assertThat(figure(out, "solved")).isEqualTo(problems);
        assertThat(figure(out, peer + ":")).isLessThanOrEqualTo(ratio);
    }

    @Test
    void refiningTheGridHardlyAddsToTheWorkOfAMultilevelSolver() {
        StringWriter out = new StringWriter();
        new CommandLine(new StructureCommand()).setOut(new PrintWriter(out)).execute("multilevel", "17,65");
        String table = out.toString();
        assertThat(table).as("a star marks a run that did not converge").doesNotContain("*");
        assertThat(figure(table, "surface . 65² .")).isLessThan(2 * figure(table, "surface . 17² ."));
    }

    @Test
    void nist() {
        assertThat(figure(run(reference("nist"), "--solvers=auto"), "solved")).isGreaterThanOrEqualTo(51);
    }

    @Test
    void logisticRegressionOnRawFeatures() throws IOException {
        TestProblem problem = LogisticProblem.read(Path.of(reference("wdbc/wdbc.csv")));
        Result result = Optim.minimize(problem.f(), problem.start());
        assertThat(result.converged()).isTrue();
        assertThat(result.value()).isCloseTo(53.7946112305, withinPercentage(1e-6));
        assertThat(result.evaluations() + result.hessianProducts()).isLessThanOrEqualTo(1000);
    }
}
