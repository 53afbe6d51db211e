package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.count;
import static org.adjoint4j.benchmarks.MarkdownTable.microseconds;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Prints measurements of κ as they come, then their summary. A κ that JMH did not measure is NaN. */
final class KappaTable {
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

    private final MarkdownTable table;
    private final List<Row> rows = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();

    KappaTable(PrintWriter out, String title) {
        table = new MarkdownTable(
                out,
                title,
                2,
                List.of("workload", "size", "value µs", "gradient µs", "κ by JMH", "κ by GradientCost", "tape bytes"));
    }

    void add(Row row) {
        rows.add(row);
        table.row(
                row.name,
                row.size,
                microseconds(row.valueNanos),
                microseconds(row.gradientNanos),
                ratio(row.byJmh),
                ratio(row.byHarness) + " ± " + ratio(row.spread),
                count(row.tapeBytes));
    }

    void addRefusal(String name, String size, String message) {
        refusals.add(name + " was refused: " + message.lines().findFirst().orElse(""));
        table.row(name, size, "refused");
    }

    /** Prints the summary, and returns whether every workload was measured. */
    boolean finish() {
        refusals.forEach(table::note);
        if (!refusals.isEmpty()) {
            table.note(
                    "No summary, as " + refusals.size() + " of " + (refusals.size() + rows.size()) + " were refused.");
        } else if (rows.size() > 1) {
            summary(
                    "geometric mean",
                    Figures.geometricMean(rows, Row::byJmh),
                    Figures.geometricMean(rows, Row::byHarness));
            summary("worst", Figures.worst(rows, Row::byJmh), Figures.worst(rows, Row::byHarness));
            Row apart = Collections.max(rows, Comparator.comparingDouble(Row::disagreement));
            if (!Double.isNaN(apart.byJmh)) {
                table.note("GradientCost is within %s%% of JMH; the furthest is %s."
                        .formatted((long) Math.ceil(100 * apart.disagreement()), apart.name));
            }
        }
        return refusals.isEmpty();
    }

    private void summary(String title, double byJmh, double byHarness) {
        table.row(title, "", "", "", ratio(byJmh), ratio(byHarness));
    }
}
