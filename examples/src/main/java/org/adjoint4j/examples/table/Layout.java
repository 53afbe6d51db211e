package org.adjoint4j.examples.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * How a file is laid out, as its first rows show.
 *
 * @param names the header's cells, of which some may be empty
 * @param rowsAbove the number of rows, blank ones aside, that come before the data
 */
record Layout(char separator, List<String> names, int rowsAbove) {
    private static final int SAMPLE_ROWS = 200;

    /** The comma is last and so loses a tie, because it may be a decimal mark. */
    private static final char[] SEPARATORS = {'\t', ';', '|', ','};

    static Layout of(Text text, Consumer<String> notes) {
        char separator = separator(text);
        List<Row> sample = new Rows(text, separator, true).take(SAMPLE_ROWS);
        if (sample.isEmpty()) {
            throw new TableException("the file is empty");
        }
        int top = titleRows(sample);
        Row first = sample.get(top);
        if (first.width() < 2) {
            throw new TableException("line " + first.line()
                    + ": only one column; features and a label must be separated by commas, semicolons or tabs");
        }
        boolean header = isHeader(first, sample.subList(top + 1, sample.size()));
        if (!header && top > 0 && sample.get(top - 1).width() > 1) {
            Row above = sample.get(top - 1);
            throw new TableException("line " + first.line() + ": " + first.width() + " cells, but line " + above.line()
                    + " has " + above.width());
        }
        if (top > 0) {
            notes.accept("the text above line " + first.line() + " is taken as a title");
        }
        if (header) {
            if (first.cells().stream().anyMatch(DecimalMark::isNumber)) {
                notes.accept("line " + first.line() + " is taken as the header, though it holds numbers");
            }
            return new Layout(
                    separator, first.cells().stream().map(Cells::oneLine).toList(), top + 1);
        }
        notes.accept("no header, so line " + first.line() + " is taken as data");
        List<String> numbered = IntStream.rangeClosed(1, first.width())
                .mapToObj(column -> "column " + column)
                .toList();
        return new Layout(separator, numbered, top);
    }

    /** Starts a pass over the rows of data. */
    Rows data(Text text) {
        Rows rows = new Rows(text, separator, false);
        rows.take(rowsAbove);
        return rows;
    }

    /** Returns the separator that sets the most numbers apart, or failing that splits the most rows. */
    private static char separator(Text text) {
        char best = ',';
        long bestScore = 0;
        for (char candidate : SEPARATORS) {
            long score = 0;
            for (Row row : new Rows(text, candidate, true).take(SAMPLE_ROWS)) {
                if (row.width() > 1) {
                    score += 1
                            + SAMPLE_ROWS
                                    * row.cells().stream()
                                            .filter(DecimalMark::isNumber)
                                            .count();
                }
            }
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    /** Counts the rows at the top that are narrower than the table, whose width is that of most rows with numbers. */
    private static int titleRows(List<Row> sample) {
        Map<Integer, Long> widths = sample.stream()
                .filter(row -> row.cells().stream().anyMatch(DecimalMark::isNumber))
                .collect(groupingBy(Row::width, counting()));
        int width = widths.isEmpty()
                ? sample.get(sample.size() - 1).width()
                : Collections.max(
                                widths.entrySet(),
                                Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                        .getKey();
        int top = 0;
        while (sample.get(top).width() < width) {
            top++;
        }
        return top;
    }

    /** A header may hold numbers, such as years. What gives it away is that its last cell is not one of the labels. */
    private static boolean isHeader(Row first, List<Row> rest) {
        int last = first.width() - 1;
        if (first.cells().stream().noneMatch(DecimalMark::isNumber)) {
            return true;
        }
        Set<String> labels =
                rest.stream().map(row -> Labels.key(row.cell(last))).collect(toSet());
        if (labels.contains(Labels.key(first.cell(last)))) {
            return false;
        }
        return labels.size() > 1 || !first.cells().subList(0, last).stream().allMatch(DecimalMark::isNumber);
    }
}
