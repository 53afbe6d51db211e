package org.adjoint4j.examples;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.adjoint4j.Differentiable;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.FiniteDifferences;
import org.adjoint4j.GradientCost;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.adjoint4j.TapedObjective;
import org.adjoint4j.bytecode.Adjoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The LOOPS experiment of Gilbert (1991), Table 2.2, in which a tape grows as ntimes³ and an adjoint need not. */
@Command(name = "loops", description = "Measure the cost of a gradient on LOOPS, beside Gilbert's (1991) figures.")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class LoopsCommand implements Runnable {
    private static final List<Integer> PAPERS_NTIMES = List.of(5, 10, 15, 20, 25);

    private final double[] x = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};

    @Spec
    private CommandSpec command;

    @Option(
            names = "--ntimes",
            split = ",",
            paramLabel = "N",
            defaultValue = "5,10,15,20,25",
            description = "Rounds of each of the three outer loops, 1 to 50. Default: ${DEFAULT-VALUE}.")
    private List<Integer> columns;

    /** Returns ntimes³ ‖x‖², the long way. */
    @Differentiable
    static double loops(double[] x, int ntimes) {
        double f = 0;
        for (int i = 0; i < ntimes; i++) {
            for (int j = 0; j < ntimes; j++) {
                for (int k = 0; k < ntimes; k++) {
                    for (int l = 0; l < x.length; l++) {
                        double r = x[l];
                        f = f + r * r;
                    }
                }
            }
        }
        return f;
    }

    /** The same for the tape. */
    static DoubleVar loops(DoubleVar[] x, int ntimes) {
        DoubleVar f = DoubleVar.constant(0);
        for (int i = 0; i < ntimes; i++) {
            for (int j = 0; j < ntimes; j++) {
                for (int k = 0; k < ntimes; k++) {
                    for (int l = 0; l < x.length; l++) {
                        DoubleVar r = x[l];
                        f = f.plus(r.times(r));
                    }
                }
            }
        }
        return f;
    }

    private static ScalarFunction plain(int ntimes) {
        return point -> loops(point, ntimes);
    }

    private static TapedObjective taped(int ntimes) {
        return Tape.objective(point -> loops(point, ntimes));
    }

    @Override
    public void run() {
        columns.forEach(ntimes -> Options.requireBetween(command, "--ntimes", ntimes, 1, 50));
        Report report = new Report(command);
        report.line("LOOPS with n = 10; kappa = time(value and gradient) / time(value)%n");
        row("ntimes", columns, String::valueOf);

        report.line("%nGilbert (1991), Table 2.2");
        paper("JAKEF (tape): kappa", "8.0", "21.3", "21.9", "25.0", "25.4");
        paper("JAKEF: Kb", "78", "625", "2109", "5000", "9765");
        paper("PADRE2 (tape): kappa", "4.0", "12.7", "12.5", "15.2", "17.6");
        paper("PADRE2: Kb", "49", "390", "1318", "3125", "6103");
        paper("METEO (hand-written): kappa", "2.0", "2.3", "2.3", "2.5", "2.5");

        report.line("%nMeasured now: forward differences, the DoubleVar tape, the generated adjoint");
        time("differences", ntimes -> FiniteDifferences.forward(plain(ntimes)));
        time("tape", LoopsCommand::taped);
        row(
                "  tape: KB",
                columns,
                ntimes -> kilobytes(taped(ntimes).tapeReport(x).peakBytes()));
        time("adjoint", ntimes -> Adjoint.of(plain(ntimes)));
        row(
                "  adjoint: KB",
                columns,
                ntimes -> kilobytes(Adjoint.of(plain(ntimes)).tapeReport(x).peakBytes()));
        report.line("%nKB is what the reverse sweep keeps. Differences keep nothing, and give about 7 digits.");
    }

    private void paper(String title, String... figures) {
        row(
                "  " + title,
                columns,
                ntimes -> PAPERS_NTIMES.contains(ntimes) ? figures[PAPERS_NTIMES.indexOf(ntimes)] : "-");
    }

    private void time(String method, IntFunction<Objective> objective) {
        List<GradientCost> costs = columns.stream()
                .map(ntimes -> GradientCost.measure(plain(ntimes), objective.apply(ntimes), x))
                .toList();
        row("  " + method + ": kappa", costs, cost -> decimals(2, cost.kappa()));
        row("  " + method + ": spread, +/-", costs, cost -> decimals(2, cost.spread()));
        row("  " + method + ": microseconds", costs, cost -> decimals(1, cost.gradientNanos() / 1000));
    }

    private <T> void row(String title, List<T> cells, Function<T, String> text) {
        String line = cells.stream().map(text).map("%9s"::formatted).collect(Collectors.joining());
        new Report(command).line("%-30s%s", title, line);
    }

    private static String kilobytes(long bytes) {
        return decimals(1, bytes / 1024.0);
    }

    private static String decimals(int count, double figure) {
        return String.format(Locale.ROOT, "%." + count + "f", figure);
    }
}
