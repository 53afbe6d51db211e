package org.adjoint4j.examples.table;

import static org.adjoint4j.examples.table.DecimalMark.COMMA;
import static org.adjoint4j.examples.table.DecimalMark.POINT;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link Table}. The encoding, the separator, the header and the decimal mark are found from the file.
 *
 * @param label the name or number of the column of labels, or null for the last
 * @param dropped names or numbers of columns to leave out
 * @param decimalMark null to find it from the file
 */
public record TableReader(
        @Nullable String label,
        List<String> dropped,
        @Nullable DecimalMark decimalMark) {
    /** A lead that no few mistyped cells can make. */
    private static final int DECISIVE_VOTES = 100;

    /** An array's header, the reference to it, and its label. */
    private static final int BYTES_PER_ROW = 28;

    /**
     * Reads a file of up to 1 GiB, and tells {@code notes} of each guess that a user should check.
     *
     * @throws TableException at the first fault
     */
    public Table read(Path file, Consumer<String> notes) {
        Text text = Text.read(file, notes);
        Layout layout = Layout.of(text, notes);
        Columns columns = Columns.choose(layout.names(), label, dropped);
        List<Column> features = columns.features();
        requireRoom(text, features.size(), Runtime.getRuntime().maxMemory());
        DecimalMark mark = decimalMark != null ? decimalMark : vote(layout.data(text), features, layout.separator());

        List<double[]> numbers = new ArrayList<>();
        Labels labels = new Labels(columns.label());
        Rows rows = layout.data(text);
        for (Row row = rows.next(); row != null; row = rows.next()) {
            columns.requireNoStrayCell(row);
            double[] values = new double[features.size()];
            for (int j = 0; j < values.length; j++) {
                values[j] = number(row, features.get(j), mark, numbers.isEmpty());
            }
            numbers.add(values);
            labels.add(row);
        }
        if (numbers.isEmpty()) {
            throw new TableException("no rows of data below the header");
        }
        return labels.attachTo(features.stream().map(Column::name).toList(), numbers.toArray(double[][]::new));
    }

    /** Refuses at once a table that would exhaust the heap after a long wait. */
    static void requireRoom(Text text, int features, long heap) {
        long rows = text.linesWithDigits();
        long table = rows * (BYTES_PER_ROW + (long) Double.BYTES * features);
        // The table is held beside the text while it is read, and then beside its standardised copy.
        long needed = table + Math.max(table, text.size());
        if (needed > heap) {
            throw new TableException(String.format(
                    Locale.ROOT,
                    "about %,d rows of %,d features need %,d MB, but Java may use %,d; allow it more, as in"
                            + " JDK_JAVA_OPTIONS=-Xmx%dg ./run ...",
                    rows,
                    features,
                    needed >> 20,
                    heap >> 20,
                    1 + ((needed * 3 / 2) >> 30)));
        }
    }

    /** Lets the cells that only one mark can read, such as 0,5, settle those that both can, such as 1,234. */
    private static DecimalMark vote(Rows rows, List<Column> features, char separator) {
        int leadOfPoint = 0;
        boolean anyVote = false;
        TableException doubt = null;
        for (Row row = rows.next(); row != null && Math.abs(leadOfPoint) < DECISIVE_VOTES; row = rows.next()) {
            for (Column column : features) {
                String cell = row.cell(column.index());
                // Semicolons come from places where a point may group thousands. Elsewhere it raises no doubt.
                boolean doubtful = cell.contains(",") || (separator == ';' && cell.contains("."));
                if (!doubtful && !cell.contains(".")) {
                    continue;
                }
                boolean byPoint = POINT.reads(cell);
                if (byPoint != COMMA.reads(cell)) {
                    leadOfPoint += byPoint ? 1 : -1;
                    anyVote = true;
                } else if (byPoint && doubtful && doubt == null) {
                    doubt = column.fault(
                            row,
                            Cells.quoted(cell) + " may have decimals or thousands;"
                                    + " say which with --decimal point or --decimal comma");
                }
            }
        }
        if (!anyVote && doubt != null) {
            throw doubt;
        }
        return leadOfPoint >= 0 ? POINT : COMMA;
    }

    private static double number(Row row, Column column, DecimalMark mark, boolean firstRow) {
        String cell = row.cell(column.index());
        double value = mark.parse(cell);
        if (Double.isFinite(value)) {
            return value;
        }
        if (Cells.isMissing(cell)) {
            throw column.fault(row, "the value is missing" + (cell.isEmpty() ? "" : " (" + Cells.quoted(cell) + ")"));
        }
        if (Double.isInfinite(value)) {
            throw column.fault(row, Cells.quoted(cell) + " is too large");
        }
        String cause = Cells.quoted(cell) + " is not a number";
        if (DecimalMark.isNumber(cell)) {
            cause += ", as the table's numbers have a decimal " + mark.name().toLowerCase(Locale.ROOT);
        } else if (firstRow) {
            cause += "; if the column holds labels or names, use --label or --drop";
        }
        throw column.fault(row, cause);
    }
}
