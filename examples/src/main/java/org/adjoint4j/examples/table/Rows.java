package org.adjoint4j.examples.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a text that are not blank. */
final class Rows {
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;

    /** A lenient pass takes any quoting, since it may be trying the wrong separator. */
    Rows(Text text, char separator, boolean lenient) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(lenient)
                .setLenientEof(lenient)
                .get();
        try {
            parser = format.parse(text.reader());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        records = parser.iterator();
    }

    @Nullable
    Row next() {
        while (true) {
            long line = parser.getCurrentLineNumber() + 1;
            try {
                if (!records.hasNext()) {
                    return null;
                }
            } catch (UncheckedIOException e) {
                throw new TableException("line " + line + ": a quoted cell is not closed, or has text after its quote");
            }
            List<String> cells = new ArrayList<>();
            records.next().forEach(cell -> cells.add(Cells.strip(cell)));
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            if (!cells.isEmpty()) {
                return new Row(line, cells);
            }
        }
    }

    List<Row> take(int most) {
        List<Row> rows = new ArrayList<>();
        for (Row row; rows.size() < most && (row = next()) != null; ) {
            rows.add(row);
        }
        return rows;
    }
}
