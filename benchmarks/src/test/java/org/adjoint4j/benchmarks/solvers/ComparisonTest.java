package org.adjoint4j.benchmarks.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.Tape;
import org.adjoint4j.optim.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class ComparisonTest {
    private static final double FAIL = Double.POSITIVE_INFINITY;
    private static final List<List<Attempt>> ROWS =
            List.of(row(10, 40), row(30, 30), row(FAIL, 7), row(FAIL, FAIL), row(5, Double.NaN));

    @TempDir
    Path folder;

    private static List<Attempt> row(double... costs) {
        return Arrays.stream(costs).mapToObj(cost -> new Attempt(cost, "")).toList();
    }

    @Test
    void profilesCountTiesForBothAndFailuresForNeither() throws Exception {
        Profiles profiles = new Profiles(List.of("a<b", "c&d"), ROWS);
        assertThat(List.of(profiles.share(0, 1), profiles.share(0, 64), profiles.share(1, 3.9), profiles.share(1, 4)))
                .containsExactly(0.5, 0.5, 0.5, 0.75);
        var drawing = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(profiles.toSvg())));
        assertThat(drawing.getDocumentElement().getTextContent()).contains("a<b", "c&d", "4 problems");
    }

    @Test
    void ratiosAreOverTheProblemsThatBothSolve() {
        StringWriter text = new StringWriter();
        CostTable table = new CostTable(List.of("ours", "peer"), new PrintWriter(text));
        ROWS.forEach(row -> table.add("p", row));
        table.printSummary(1);
        assertThat(text.toString())
                .containsPattern("solved +3/5 +3/4")
                .containsPattern("mean cost +11.4 +20.3")
                .contains("ours / peer: 0.50", "the 2 problems");
    }

    @Test
    void peersPayForTheirProducts() throws IOException {
        Path file = Files.writeString(
                folder.resolve("peers.tsv"), "# note\nproblem\tcg\tcg_hv\nA\t3\t40\nB\tfail\tfail\nC\t-\t-\n");
        PeerCounts peer = PeerCounts.read(file, List.of("cg")).get(0);
        assertThat(List.of("A", "B", "C", "D"))
                .map(name -> peer.on(name).toString())
                .containsExactly("43", "fail", "-", "-");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PeerCounts.read(file, List.of("gc")))
                .withMessageContaining("no column gc");
    }

    @Test
    void countsUpToTheFirstSmallGradient() {
        StructuredObjective f = Tape.objective(x -> x[0].minus(3).pow(2).plus(x[1].pow(2)));
        TestProblem problem = TestProblem.of("bowl", f::value, 0, 1);
        assertThat(Attempt.toSmallGradient(Solver.named("newton"), problem, f).cost())
                .as("start, two columns, step")
                .isEqualTo(4);
        assertThat(Attempt.toSmallGradient(Solver.named("newton"), problem.within(0, 1), f)
                        .wasRun())
                .isFalse();
        assertThat(Attempt.toSmallGradient(Solver.lbfgs(), problem.within(0, 1), f)
                        .isSolved())
                .isTrue();
        assertThat(Attempt.toConvergence(Solver.auto(), problem.solvedBy(new double[] {3.01}), f)
                        .toString())
                .isEqualTo("fail ( 2.5 digits)");
    }

    @Test
    void readsProblemsFromSource() throws IOException {
        Path file = Files.writeString(folder.resolve("Mine.java"), """
                public class Mine {
                    public interface F extends java.io.Serializable { double value(double[] x); }
                    public record P(String name, F f, double[] start, double[] lower, double[] upper) {}
                    public static java.util.List<P> all(int n) {
                        return java.util.List.of(new P("one", x -> x[0] + 7, new double[n], new double[n], null));
                    }
                }
                """);
        TestProblem problem = ProblemSet.named(file.toString(), 30).problems().get(0);
        assertThat(problem.f().value(problem.start())).isEqualTo(7);
        assertThat(problem.lower()).hasSize(30).containsOnly(0);
        assertThat(problem.upper()).containsOnly(Double.POSITIVE_INFINITY);
    }
}
