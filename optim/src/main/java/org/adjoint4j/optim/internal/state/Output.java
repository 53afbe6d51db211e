package org.adjoint4j.optim.internal.state;

import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Writes numbers through one small buffer, and keeps the checksum of all that has passed. */
final class Output {
    private static final int LARGEST_BUFFER = 1 << 18; // few system calls, yet it stays in the cache

    private final Snapshot.Sink sink;
    private final ByteBuffer buffer;
    private final CRC32C checksum = new CRC32C();

    Output(Snapshot.Sink sink, long length) {
        this.sink = sink;
        buffer = ByteBuffer.allocate((int) Math.min(length, LARGEST_BUFFER)).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Writes an array of doubles, floats, longs or bytes, whose elements have this width. */
    void put(Object array, int width) throws IOException {
        for (int from = 0, count; from < Array.getLength(array); from += count) {
            if (buffer.remaining() < width) {
                flush();
            }
            count = Math.min(Array.getLength(array) - from, buffer.remaining() / width);
            if (array instanceof double[] doubles) {
                buffer.asDoubleBuffer().put(doubles, from, count);
            } else if (array instanceof float[] floats) {
                buffer.asFloatBuffer().put(floats, from, count);
            } else if (array instanceof long[] longs) {
                buffer.asLongBuffer().put(longs, from, count);
            } else {
                buffer.put(buffer.position(), (byte[]) array, from, count);
            }
            buffer.position(buffer.position() + count * width);
        }
    }

    void finishWithChecksum() throws IOException {
        flush();
        buffer.putInt((int) checksum.getValue());
        flush();
    }

    private void flush() throws IOException {
        checksum.update(buffer.array(), 0, buffer.position());
        for (buffer.flip(); buffer.hasRemaining(); ) {
            sink.write(buffer);
        }
        buffer.clear();
    }
}
