package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.microseconds;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prints κ for every way to a gradient, with two ratios between them, and says where a rival wins. */
final class ComparisonTable {
    private record Figure(String title, ToDoubleFunction<Timings> value) {}

    private final List<Figure> figures = new ArrayList<>();
    private final List<Timings> rows = new ArrayList<>();
    private final List<Column> columns;
    private final MarkdownTable table;

    ComparisonTable(PrintWriter out, List<Column> columns) {
        this.columns = columns;
        columns.forEach(column -> figures.add(new Figure(column.title, row -> row.kappa(column))));
        addQuotient(Column.GENERATED, Column.MANUAL);
        addQuotient(Column.PRODUCT, Column.GENERATED);
        List<String> header = new ArrayList<>(List.of("workload", "size", "value µs"));
        figures.forEach(figure -> header.add(figure.title));
        table = new MarkdownTable(out, "Times, as multiples of the plain Java value's", 2, header);
    }

    private void addQuotient(Column above, Column below) {
        if (columns.contains(above) && columns.contains(below)) {
            figures.add(new Figure(above.title + " / " + below.title, row -> row.kappa(above) / row.kappa(below)));
        }
    }

    void add(Timings row) {
        rows.add(row);
        print(
                row.subject().name(),
                row.subject().size(),
                microseconds(row.valueNanos()),
                figure -> figure.value.applyAsDouble(row));
    }

    void finish() {
        List<Timings> onArrays =
                rows.stream().filter(row -> row.subject().isOneOfTheTwelve()).toList();
        if (onArrays.size() > 1) {
            String scope = onArrays.size() + " on arrays";
            print("geometric mean", scope, "", figure -> Figures.geometricMean(onArrays, figure.value));
            print("worst", scope, "", figure -> Figures.worst(onArrays, figure.value));
        }
        for (Column rival : columns) {
            if (rival.rival) {
                tellWins(rival, Column.GENERATED, "the generated adjoint");
                tellWins(rival, Column.TAPE, "the tape");
            }
        }
    }

    private void print(String name, String size, String time, ToDoubleFunction<Figure> cell) {
        List<String> cells = new ArrayList<>(List.of(name, size, time));
        figures.forEach(figure -> cells.add(ratio(cell.applyAsDouble(figure))));
        table.row(cells);
    }

    private void tellWins(Column rival, Column ours, String name) {
        List<String> wins = rows.stream()
                .filter(row -> row.kappa(rival) < row.kappa(ours))
                .map(row -> row.subject().name())
                .toList();
        if (!wins.isEmpty()) {
            table.note(rival.title + " is faster than " + name + " on " + String.join(", ", wins) + ".");
        }
    }
}
