package org.adjoint4j.examples;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.adjoint4j.Differentiable;
import org.adjoint4j.GradientCost;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The LOOPS experiment of Gilbert (1991), Table 2.2, in which a tape grows as ntimes³ and an adjoint need not. */
@Command(name = "loops", description = "Measure the cost of a gradient on LOOPS, beside Gilbert's (1991) figures.")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class LoopsCommand implements Runnable {
    private static final double[] NTIMES = {5, 10, 15, 20, 25};

    @Spec
    private CommandSpec command;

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

    @Override
    public void run() {
        Report report = new Report(command);
        report.line("LOOPS with n = 10; kappa = time(value and gradient) / time(value)%n");
        row(report, "ntimes", "%8.0f", NTIMES);
        report.line("%nGilbert (1991), Table 2.2");
        row(report, "  JAKEF (tape): kappa", "%8.1f", 8.0, 21.3, 21.9, 25.0, 25.4);
        row(report, "  JAKEF: Kb", "%8.0f", 78, 625, 2109, 5000, 9765);
        row(report, "  PADRE2 (tape): kappa", "%8.1f", 4.0, 12.7, 12.5, 15.2, 17.6);
        row(report, "  PADRE2: Kb", "%8.0f", 49, 390, 1318, 3125, 6103);
        row(report, "  METEO (hand-written): kappa", "%8.1f", 2.0, 2.3, 2.3, 2.5, 2.5);
        report.line("%nMeasured now");

        double[] x = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
        double[] kappa = new double[NTIMES.length];
        double[] spread = new double[NTIMES.length];
        double[] tapeBytes = new double[NTIMES.length];
        for (int i = 0; i < NTIMES.length; i++) {
            int ntimes = (int) NTIMES[i];
            ScalarFunction f = point -> loops(point, ntimes);
            Adjoint adjoint = Adjoint.of(f);
            GradientCost cost = GradientCost.measure(f, adjoint, x);
            kappa[i] = cost.kappa();
            spread[i] = cost.spread();
            tapeBytes[i] = (double) adjoint.tapeReport(x).peakBytes();
        }
        row(report, "  adjoint4j (generated): kappa", "%8.2f", kappa);
        row(report, "  adjoint4j: spread, +/-", "%8.2f", spread);
        row(report, "  adjoint4j: tape bytes", "%8.0f", tapeBytes);
    }

    private static void row(Report report, String title, String format, double... figures) {
        String cells = Arrays.stream(figures)
                .mapToObj(figure -> String.format(Locale.ROOT, format, figure))
                .collect(Collectors.joining(" "));
        report.line("%-31s%s", title, cells);
    }
}
