package org.adjoint4j.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** The rows, cached in arrays, so that an evaluation pays Spark's cost for a record once for many rows. */
final class CachedRows {
    /** Spark samples every array many times to size its cache. With 1,024, that cost most of a first pass. */
    static final int CHUNK_ROWS = 4096;

    private final JavaRDD<Object[]> chunks;
    private volatile boolean closed;

    CachedRows(JavaRDD<?> rows) {
        StorageLevel chosen = rows.getStorageLevel();
        chunks = rows.mapPartitions(Chunks::new)
                .setName("adjoint4j rows")
                .persist(chosen.isValid() ? chosen : StorageLevel.MEMORY_AND_DISK());
    }

    JavaRDD<Object[]> chunks() {
        if (closed) {
            throw new IllegalStateException("this objective, or one that shares its rows, has been closed");
        }
        return chunks;
    }

    void close() {
        if (!closed && !chunks.context().isStopped()) {
            chunks.unpersist(false);
        }
        closed = true;
    }

    private static final class Chunks implements Iterator<Object[]> {
        private final Iterator<?> rows;
        private final PlainRow.Converter converter = new PlainRow.Converter();

        Chunks(Iterator<?> rows) {
            this.rows = rows;
        }

        @Override
        public boolean hasNext() {
            return rows.hasNext();
        }

        @Override
        public Object[] next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            List<Object> chunk = new ArrayList<>(CHUNK_ROWS);
            while (chunk.size() < CHUNK_ROWS && rows.hasNext()) {
                chunk.add(converter.convert(rows.next()));
            }
            return chunk.toArray();
        }
    }
}
