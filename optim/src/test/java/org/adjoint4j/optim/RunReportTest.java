package org.adjoint4j.optim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.adjoint4j.GradientCheck;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunReportTest {
    private static final Objective VALLEY = Tape.objective(
            x -> x[1].minus(x[0].pow(2)).pow(2).times(100).plus(x[0].minus(1).pow(2)));
    private static final double[] START = {-1.2, 1};

    private static Result run(List<Double> values) {
        List<Progress> rows = IntStream.range(0, values.size())
                .mapToObj(i -> new Progress(i, values.get(i), Math.abs(values.get(i)), i + 1, 0))
                .toList();
        Progress last = rows.get(rows.size() - 1);
        return new Result(new Result.Outcome(
                START, START, last, Status.STOPPED, "why", "made up", rows, Duration.ZERO, Duration.ZERO, null, null));
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map((MatchResult found) -> found.group(1))
                .toList();
    }

    @Test
    void overlaysRunsAndSaysWhyEachStopped() {
        Result whole = Optim.minimizer().solver(Solver.lbfgs()).minimize(VALLEY, START);
        Result cut = Optim.minimizer().solver(Solver.lbfgs()).maxIterations(3).minimize(VALLEY, START);

        String html = RunReport.of(whole, cut).toHtml();

        assertThat(matches("<title>([^<]*)</title></path>", html))
                .containsExactly("lbfgs", "lbfgs (2)", "lbfgs", "lbfgs (2)");
        assertThat(html).contains("converged", "iteration limit", cut.message(), "in the solver");
        assertThat(whole.objectiveTime()).isPositive().isLessThan(whole.time());
    }

    @Test
    void pointsLieWhereTheAxesSay() {
        String html = RunReport.of(run(List.of(1e4, 1e2, 1.0))).toHtml();
        String first = html.substring(html.indexOf("<svg class=\"chart\""));
        first = first.substring(0, first.indexOf("</svg>"));

        assertThat(matches("\"end\">([^<]*)</text>", first)).containsExactly("1", "10", "100", "1000", "10000");
        List<String> grid = matches("d=\"M\\d+ ([\\d.]+)H", first);
        assertThat(matches("[ML][\\d.]+ ([\\d.]+)(?=[L\"])", first))
                .containsExactly(grid.get(4), grid.get(2), grid.get(0));
    }

    @Property(tries = 200, seed = "8")
    void anyHistoryStaysInsideItsCharts(@ForAll @Size(min = 1, max = 5) List<Double> values) {
        String html = RunReport.of(run(values)).toHtml();

        assertThat(html).doesNotContain("NaN", "Infinity");
        assertThat(matches(" cy=\"([^\"]*)", html))
                .hasSizeBetween(2, 3)
                .allMatch(y -> Math.abs(Double.parseDouble(y) - 124) <= 114);
        assertThat(matches("<text[^>]*>([^<]*)", html)).hasSizeLessThan(60).allMatch(label -> label.length() <= 14);
    }

    @Test
    void aLongRunGivesASmallPage() {
        List<Double> values =
                IntStream.range(0, 100_000).mapToObj(i -> 2 + Math.sin(i)).toList();

        assertThat(RunReport.of(run(values)).toHtml().length()).isLessThan(70_000);
    }

    @Test
    void csvKeepsEveryDigit() {
        assertThat(RunReport.of(run(List.of(0.1 + 0.2, -1e-300))).toCsv()).isEqualTo("""
                        run,iteration,evaluations,hessian_products,value,gradient_norm\r
                        made up,0,1,0,0.30000000000000004,0.30000000000000004\r
                        made up,1,2,0,-1.0E-300,1.0E-300\r
                        """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cg-pr+     | cg-pr+
            =1+1       | "'=1+1"
            ` @SUM(1)` | "' @SUM(1)"
            -2         | "'-2"
            +2         | "'+2"
            a,"b";c    | "a,""b"";c"
            """)
    void aNameStaysTextInASpreadsheet(String name, String cell) {
        assertThat(RunReport.of(name, run(List.of(1.0))).toCsv()).endsWith("\r\n" + cell + ",0,1,0,1.0,1.0\r\n");
    }

    @Test
    void aRunThatStallsOnAWrongGradientPointsToTheChecker() {
        Objective flipped = new Objective() {
            @Override
            public double value(double[] x) {
                return x[0] * x[0];
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                gradient[0] = -2 * x[0];
                return value(x);
            }
        };

        Result result = Optim.minimize(flipped, new double[] {3});

        assertThat(result.message()).contains("GradientCheck.of(f, result.point())");
        assertThat(GradientCheck.of(flipped, result.point()).verdict()).isEqualTo(GradientCheck.Verdict.WRONG);
    }
}
