package org.adjoint4j.benchmarks;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Prints measurements of κ as they come, then their summary. A κ that JMH did not measure is NaN. */
final class KappaTable {
    private static final String COLUMNS = "%-11s %-17s %10s %12s %10s %19s %11s%n";

    record Row(
            String name,
            String size,
            double valueNanos,
            double gradientNanos,
            double byJmh,
            double byHarness,
            double spread,
            long tapeBytes) {
        double disagreement() {
            return Math.abs(byHarness / byJmh - 1);
        }
    }

    private final PrintWriter out;
    private final List<Row> rows = new ArrayList<>();
    private int refused;

    KappaTable(PrintWriter out) {
        this.out = out;
        out.printf(
                COLUMNS,
                "workload",
                "size",
                "value us",
                "gradient us",
                "kappa JMH",
                "kappa GradientCost",
                "tape bytes");
    }

    void add(Row row) {
        rows.add(row);
        out.printf(
                COLUMNS,
                row.name,
                row.size,
                figure(row.valueNanos / 1000),
                figure(row.gradientNanos / 1000),
                figure(row.byJmh),
                figure(row.byHarness) + " +/- " + figure(row.spread),
                row.tapeBytes);
    }

    void addRefusal(String name, String size, String message) {
        refused++;
        out.printf(
                "%-11s %-17s refused: %s%n",
                name, size, message.lines().findFirst().orElse(""));
    }

    /** Prints the summary, and returns whether every workload was measured. */
    boolean finish() {
        if (refused > 0) {
            out.printf("No summary, as %d of %d were refused.%n", refused, refused + rows.size());
        } else if (rows.size() > 1) {
            summary("geometric mean", geometricMean(Row::byJmh), geometricMean(Row::byHarness));
            summary("worst", worst(Row::byJmh).byJmh, worst(Row::byHarness).byHarness);
            Row apart = worst(Row::disagreement);
            if (!Double.isNaN(apart.byJmh)) {
                out.printf(
                        "GradientCost is within %s%% of JMH; the furthest is %s %s.%n",
                        (long) Math.ceil(100 * apart.disagreement()), apart.name, apart.size);
            }
        }
        return refused == 0;
    }

    private void summary(String title, double byJmh, double byHarness) {
        out.printf("%-53s %10s %10s%n", title, figure(byJmh), figure(byHarness));
    }

    private double geometricMean(ToDoubleFunction<Row> kappa) {
        return Math.exp(rows.stream().mapToDouble(kappa).map(Math::log).sum() / rows.size());
    }

    private Row worst(ToDoubleFunction<Row> figure) {
        return Collections.max(rows, Comparator.comparingDouble(figure));
    }

    private static String figure(double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.2f", value);
    }
}
