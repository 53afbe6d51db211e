package org.adjoint4j.benchmarks.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * Holds the solvers to their counts, on generated adjoints. The published figures are on outside problems, and their
 * tests skip without those. Each has a twin on built-in problems, which runs in any clone.
 */
class FiguresTest {
    /** Long runs change with rounding, which differs between processors and JDKs. */
    private static final double MARGIN = 1.1;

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

    /** The classic set stands for CUTEst, at the same size, and the small one for NIST's fits and the raw regression. */
    @ParameterizedTest
    @CsvSource({
        "classic, auto, 33, 28.7",
        "classic, lbfgs, 33, 59.6",
        "classic, newton-cg, 25, 139.6",
        "classic, pqn, 33, 30.6",
        "small, auto, 20, 75.0",
        "small, lbfgs, 20, 94.2",
        "small, newton-cg, 20, 79.4"
    })
    void builtInSets(String set, String solver, int problems, double meanCost) {
        String out = run(set, "--solvers=" + solver);
        assertThat(figure(out, "solved")).as(out).isEqualTo(problems);
        assertThat(figure(out, "mean cost")).as(out).isLessThanOrEqualTo(MARGIN * meanCost);
    }

    @Test
    void partitionedUpdatesSolveStiffEnergiesInAFewCalls() {
        Map.of(Energies.string(1000), 12, Energies.surface(1000), 18, Energies.combustion(1000), 9)
                .forEach((problem, calls) -> assertThat(
                                Attempt.toConvergence(Solver.partitioned(), problem, Adjoint.of(problem.f()))
                                        .cost())
                        .as(problem.name())
                        .isLessThanOrEqualTo(Math.ceil(MARGIN * calls)));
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
