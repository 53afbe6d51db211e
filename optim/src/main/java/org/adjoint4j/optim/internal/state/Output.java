package org.adjoint4j.optim.internal.state;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;
import java.util.zip.CRC32C;

/** Writes numbers through one small buffer, and keeps the checksum of all that has passed. */
final class Output {
    private static final int LARGEST_BUFFER = 1 << 18;

    private final WritableByteChannel channel;
    private final ByteBuffer buffer;
    private final CRC32C checksum = new CRC32C();

    Output(WritableByteChannel channel, long length) {
        this.channel = channel;
        buffer = ByteBuffer.allocate((int) Math.min(length, LARGEST_BUFFER)).order(ByteOrder.LITTLE_ENDIAN);
    }

    void putLong(long value) throws IOException {
        room(Long.BYTES);
        buffer.putLong(value);
    }

    void put(byte[] values) throws IOException {
        for (byte value : values) {
            room(1);
            buffer.put(value);
        }
    }

    void put(double[] values) throws IOException {
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, room(Double.BYTES));
            buffer.asDoubleBuffer().put(values, from, count);
            buffer.position(buffer.position() + count * Double.BYTES);
        }
    }

    void put(float[] values) throws IOException {
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, room(Float.BYTES));
            buffer.asFloatBuffer().put(values, from, count);
            buffer.position(buffer.position() + count * Float.BYTES);
        }
    }

    void finishWithChecksum() throws IOException {
        flush();
        buffer.putInt((int) checksum.getValue());
        flush();
    }

    /** Makes room for at least one element of this width, and returns how many fit. */
    private int room(int width) throws IOException {
        if (buffer.remaining() < width) {
            flush();
        }
        return buffer.remaining() / width;
    }

    private void flush() throws IOException {
        checksum.update(buffer.array(), 0, buffer.position());
        for (buffer.flip(); buffer.hasRemaining(); ) {
            channel.write(buffer);
        }
        buffer.clear();
    }
}
