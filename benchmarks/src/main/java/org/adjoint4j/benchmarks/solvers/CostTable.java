package org.adjoint4j.benchmarks.solvers;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Prints a row for each problem as it is done, and then the totals. */
final class CostTable {
    private final List<String> columns;
    private final PrintWriter out;
    private final List<List<Attempt>> rows = new ArrayList<>();
    private int width;

    CostTable(List<String> columns, PrintWriter out) {
        this.columns = columns;
        this.out = out;
    }

    List<List<Attempt>> rows() {
        return rows;
    }

    void add(String problem, List<Attempt> row) {
        if (rows.isEmpty()) {
            int note = row.get(0).note().length();
            width = Math.max(
                    note == 0 ? 8 : note + 14,
                    columns.stream().mapToInt(String::length).max().orElse(0));
            print("problem", columns);
        }
        rows.add(row);
        print(problem, row);
    }

    /** The columns after the first {@code ours} are peers, with which each of ours is compared. */
    void printSummary(int ours) {
        print(
                "solved",
                IntStream.range(0, columns.size()).mapToObj(this::solved).toList());
        print(
                "mean cost",
                IntStream.range(0, columns.size()).mapToObj(this::meanCost).toList());
        for (int peer = ours; peer < columns.size(); peer++) {
            for (int solver = 0; solver < ours; solver++) {
                printRatio(solver, peer);
            }
        }
    }

    private String solved(int column) {
        return rows.stream().filter(row -> row.get(column).isSolved()).count() + "/"
                + rows.stream().filter(row -> row.get(column).wasRun()).count();
    }

    /** The geometric mean, over the problems that the column solves. */
    private String meanCost(int column) {
        OptionalDouble log = rows.stream()
                .map(row -> row.get(column))
                .filter(Attempt::isSolved)
                .mapToDouble(attempt -> Math.log(attempt.cost()))
                .average();
        return log.isPresent() ? String.format(Locale.ROOT, "%.1f", Math.exp(log.getAsDouble())) : "-";
    }

    private void printRatio(int solver, int peer) {
        var logs = rows.stream()
                .filter(row -> row.get(solver).isSolved() && row.get(peer).isSolved())
                .mapToDouble(
                        row -> Math.log(row.get(solver).cost() / row.get(peer).cost()))
                .summaryStatistics();
        if (logs.getCount() > 0) {
            out.printf(
                    Locale.ROOT,
                    "%s / %s: %.2f, the geometric mean over the %d problems that both solve%n",
                    columns.get(solver),
                    columns.get(peer),
                    Math.exp(logs.getAverage()),
                    logs.getCount());
        }
    }

    private void print(String title, List<?> cells) {
        out.printf("%-14s", title);
        cells.forEach(cell -> out.printf("  %" + width + "s", cell));
        out.println();
        out.flush();
    }
}
