package org.adjoint4j.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The user's loss of either kind, as it is sent to the executors. */
record Loss(Serializable function, boolean ofWholePartitions) implements Serializable {
    static Loss ofRows(RowLoss<?> function) {
        return new Loss(function, false);
    }

    static Loss ofPartitions(PartitionLoss<?> function) {
        return new Loss(function, true);
    }

    /**
     * The number of rows that are differentiated in one call. Such a call clears and adds a vector of length n, so with
     * at least n rows that costs O(1) for each, and a row with few nonzeros stays cheap however long x is.
     */
    int blockRows(int n) {
        return ofWholePartitions ? Integer.MAX_VALUE : Math.max(CachedRows.CHUNK_ROWS, n);
    }

    @Nullable
    ClassLoader classLoader() {
        return function.getClass().getClassLoader();
    }
}
