package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.count;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.GradientCost;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.Adjoint;

/** The memory and time of a long loop's gradient, with and without snapshots. */
final class CheckpointTable {
    private static final int STEPS = 20_000;
    private static final int SITES = 50;
    private static final double TIME_STEP = 1e-4;

    private CheckpointTable() {}

    /** Euler's method for a ring of phase oscillators, each drawn to its right neighbour. */
    private static void step(double[] phases) {
        double first = phases[0];
        for (int i = 0; i < phases.length; i++) {
            double right = i + 1 < phases.length ? phases[i + 1] : first;
            phases[i] += TIME_STEP * Math.sin(right - phases[i]);
        }
    }

    private static double squaredNorm(double[] v) {
        double sum = 0;
        for (double value : v) {
            sum += value * value;
        }
        return sum;
    }

    private static double whole(double[] initial) {
        double[] phases = initial.clone();
        for (int index = 0; index < STEPS; index++) {
            step(phases);
        }
        return squaredNorm(phases);
    }

    private static double checkpointed(double[] initial, int snapshots) {
        double[] phases = initial.clone();
        Checkpoint.loop(STEPS, snapshots, phases, (index, state) -> step(state));
        return squaredNorm(phases);
    }

    static void print(PrintWriter out) {
        MarkdownTable table = new MarkdownTable(
                out,
                count(STEPS) + " steps on " + SITES + " doubles",
                1,
                List.of("snapshots", "tape bytes", "shadow bytes", "times less memory", "κ", "gradient differs by"));
        double[] x = new Random(1).doubles(SITES, -2, 2).toArray();
        ScalarFunction plain = CheckpointTable::whole;
        Adjoint whole = Adjoint.of(plain);
        TapeReport wholeReport = whole.tapeReport(x);
        double[] gradient = whole.gradient(x);
        for (int snapshots : new int[] {0, 200, 20}) {
            Adjoint adjoint = snapshots == 0 ? whole : Adjoint.of(point -> checkpointed(point, snapshots));
            TapeReport report = adjoint.tapeReport(x);
            table.row(
                    snapshots == 0 ? "none" : count(snapshots),
                    count(report.peakBytes()),
                    count(report.shadowBytes()),
                    ratio((double) bytes(wholeReport) / bytes(report)),
                    ratio(GradientCost.measure(plain, adjoint, x).kappa()),
                    String.format(Locale.ROOT, "%.1e", Agreement.distance(gradient, adjoint.gradient(x))));
        }
    }

    private static long bytes(TapeReport report) {
        return report.peakBytes() + report.shadowBytes();
    }
}
