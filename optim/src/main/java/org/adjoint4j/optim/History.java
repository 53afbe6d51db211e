package org.adjoint4j.optim;

import java.util.ArrayList;
import java.util.List;

/** The rows of a run. A very long run keeps every second one, then every fourth, and so on, and always the last. */
final class History {
    private static final int MOST_ROWS = 100_000;

    private final List<Progress> rows = new ArrayList<>();
    private long stride = 1;

    void add(Progress row) {
        if (!rows.isEmpty() && rows.get(rows.size() - 1).iteration() % stride != 0) {
            rows.remove(rows.size() - 1);
        }
        if (rows.size() == MOST_ROWS) {
            stride *= 2;
            rows.removeIf(old -> old.iteration() % stride != 0);
        }
        rows.add(row);
    }

    List<Progress> rows() {
        return List.copyOf(rows);
    }
}
