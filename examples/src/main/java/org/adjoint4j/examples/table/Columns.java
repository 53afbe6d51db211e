package org.adjoint4j.examples.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part that each column plays.
 *
 * @param nameless columns that must be empty; one with values is most often a row index, which is no feature
 */
record Columns(List<Column> features, Column label, List<Column> nameless, int width) {
    static Columns choose(List<String> names, @Nullable String labelChoice, List<String> dropped) {
        List<Column> all = IntStream.range(0, names.size())
                .mapToObj(index -> new Column(index, names.get(index)))
                .toList();
        List<Column> kept = new ArrayList<>(all);
        dropped.forEach(choice -> kept.remove(find(all, choice)));
        List<Column> nameless =
                kept.stream().filter(column -> column.name().isEmpty()).toList();
        kept.removeIf(column -> column.name().isEmpty());
        if (kept.size() < 2) {
            throw new TableException("a fit needs at least one column of features and one of labels");
        }
        Column label = labelChoice == null ? kept.get(kept.size() - 1) : find(all, labelChoice);
        if (!kept.remove(label)) {
            throw new TableException(label + " cannot be the label, as it is dropped or has no name");
        }
        return new Columns(kept, label, nameless, all.size());
    }

    /** Refuses a row with a value that belongs to no column. */
    void requireNoStrayCell(Row row) {
        if (row.width() > width) {
            throw new TableException("line " + row.line() + ": " + row.width() + " cells, but the table has " + width
                    + " columns; a cell that holds the separator needs quotes");
        }
        for (Column column : nameless) {
            if (!row.cell(column.index()).isEmpty()) {
                throw column.fault(
                        row,
                        "the column has no name; give it one, or leave it out with --drop " + (column.index() + 1));
            }
        }
    }

    private static Column find(List<Column> all, String choice) {
        String key = Cells.key(Cells.strip(choice));
        List<Column> named = all.stream()
                .filter(column -> Cells.key(column.name()).equals(key))
                .toList();
        if (named.size() > 1) {
            throw new TableException(named.get(0) + " and " + named.get(1) + " share a name; choose one by its number");
        }
        return named.stream()
                .findFirst()
                .or(() -> all.stream()
                        .filter(column -> key.equals(String.valueOf(column.index() + 1)))
                        .findFirst())
                .orElseThrow(() -> new TableException(
                        "no column " + Cells.quoted(choice) + "; give a name from the header, or 1 to " + all.size()));
    }
}
