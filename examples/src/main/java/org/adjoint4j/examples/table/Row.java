package org.adjoint4j.examples.table;

import java.util.List;

/** The stripped cells of a record, up to the last that is not empty, and the line on which it starts. */
record Row(long line, List<String> cells) {
    int width() {
        return cells.size();
    }

    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }
}
