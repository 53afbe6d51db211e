package org.adjoint4j.optim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;

/** The rows of a run. A very long run keeps every second one, then every fourth, and so on, and always the last. */
final class History {
    private static final int MOST_ROWS = 100_000; // about 6 MB, and 4 MB of a saved run
    private static final int COLUMNS = 5;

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

    void save(Snapshot out) {
        double[][] table = new double[rows.size()][];
        Arrays.setAll(table, i -> {
            Progress row = rows.get(i);
            return new double[] {
                (double) row.iteration(),
                row.value(),
                row.gradientNorm(),
                (double) row.evaluations(),
                (double) row.hessianProducts()
            };
        });
        out.rows("history", table, table.length, table.length, row -> COLUMNS);
        out.count("history.stride", stride);
    }

    void restore(SavedFile file) {
        int count = (int) Math.min(MOST_ROWS, Math.max(1, file.length("history") / COLUMNS));
        for (double[] row : file.rows("history", new double[0][], count, count, any -> COLUMNS)) {
            rows.add(new Progress((long) row[0], row[1], row[2], (long) row[3], (long) row[4]));
        }
        stride = Math.max(1, file.count("history.stride", 1));
    }
}
