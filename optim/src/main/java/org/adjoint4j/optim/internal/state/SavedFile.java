package org.adjoint4j.optim.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * A saved run, open for reading. Opening checks all of it through one small buffer. After that, vectors go straight from
 * the file into the arrays of the run, so nothing is ever allocated on the word of a damaged file.
 */
public final class SavedFile implements Fields, AutoCloseable {
    private static final int BUFFER = 1 << 16;
    private static final int MOST_FIELDS = 1024;

    private record Field(Type type, long count, long offset) {}

    private final Path path;
    private final FileChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).order(ByteOrder.LITTLE_ENDIAN);
    private final Header header;
    private final Map<String, Field> fields = new HashMap<>();

    /** An interrupt would close the channel, so it waits until the file is closed. */
    private final boolean interrupted;

    private SavedFile(Path path, FileChannel channel, boolean interrupted, Consumer<SavedFile> checkHeader)
            throws IOException {
        this.path = path;
        this.channel = channel;
        this.interrupted = interrupted;
        long length = channel.size();
        header = Header.parse(bytes(0, (int) Math.min(length, Header.BYTES)), this::refusal);
        if (length != header.length()) {
            throw refusal(
                    length < header.length()
                            ? "is cut short: it has " + length + " of its " + header.length() + " bytes"
                            : "is damaged: it has " + length + " bytes, but should have " + header.length());
        }
        checkHeader.accept(this);
        verify(length - Integer.BYTES);
        index(length - Integer.BYTES);
    }

    /**
     * Opens a file and checks it.
     *
     * @param checkHeader may refuse the file by its size and solver, before the rest is read
     * @throws IllegalArgumentException if it is not a whole saved run that this release can read
     */
    public static SavedFile open(Path path, Consumer<SavedFile> checkHeader) {
        if (!Files.isRegularFile(path) && (Files.exists(path) || Files.notExists(path))) {
            throw new IllegalArgumentException(path + (Files.exists(path) ? " is not a file" : " does not exist"));
        }
        boolean interrupted = Thread.interrupted();
        try {
            FileChannel channel = FileChannel.open(path);
            try {
                return new SavedFile(path, channel, interrupted, checkHeader);
            } catch (IOException | RuntimeException failure) {
                channel.close();
                throw failure;
            }
        } catch (IOException | RuntimeException failure) {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            throw failure instanceof IOException cause ? unreadable(path, cause) : (RuntimeException) failure;
        }
    }

    private void verify(long end) {
        CRC32C checksum = new CRC32C();
        for (long at = 0; at < end; at += BUFFER) {
            checksum.update(load(at, (int) Math.min(BUFFER, end - at)));
        }
        if (load(end, Integer.BYTES).getInt() != (int) checksum.getValue()) {
            throw refusal("is damaged: its content does not match its checksum");
        }
    }

    private void index(long end) {
        for (long at = Header.BYTES; at < end; ) {
            Type type = Type.of(load(at, 2).get());
            int nameLength = Byte.toUnsignedInt(buffer.get());
            long offset = at + 2 + nameLength + Long.BYTES;
            if (type == null || offset > end || fields.size() == MOST_FIELDS) {
                throw refusal("is damaged: there is no field at byte " + at);
            }
            String name = new String(bytes(at + 2, nameLength), US_ASCII);
            long count = load(offset - Long.BYTES, Long.BYTES).getLong();
            if (count < 0 || count > (end - offset) / type.bytes) {
                throw refusal("is damaged: the field at byte " + at + " runs past the end");
            }
            fields.put(name, new Field(type, count, offset));
            at = offset + count * type.bytes;
        }
    }

    /** Returns the number of variables. */
    public int size() {
        return header.size();
    }

    public String solver() {
        return header.solver();
    }

    /** Returns the error for this file; {@code reason} goes on from its name. */
    public IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException(path + " " + reason);
    }

    public boolean has(String name) {
        return fields.containsKey(name);
    }

    /** Returns the number of elements of a field, which the file is known to hold, or 0 if there is none. */
    public long length(String name) {
        Field field = fields.get(name);
        return field == null ? 0 : field.count;
    }

    /** Refuses the file unless it has so many doubles under this name. Ask before allocating for them. */
    public void require(String name, long count) {
        offset(name, Type.DOUBLE, count);
    }

    @Override
    public double number(String name, double unused) {
        return load(offset(name, Type.DOUBLE, 1), Double.BYTES).getDouble();
    }

    @Override
    public long count(String name, long unused) {
        return load(offset(name, Type.LONG, 1), Long.BYTES).getLong();
    }

    @Override
    public int upTo(String name, int unused, int most) {
        long value = count(name, 0);
        if (value < 0 || value > most) {
            throw refusal("is damaged: " + name + " is " + value);
        }
        return (int) value;
    }

    @Override
    public String text(String name, String unused) {
        int length = (int) Math.min(length(name), BUFFER);
        return new String(bytes(offset(name, Type.TEXT, length), length), UTF_8);
    }

    @Override
    public void vector(String name, double[] values) {
        require(name, values.length);
        read(name, 0, values, 0, values.length);
    }

    @Override
    public void vector(String name, float[] values) {
        long offset = offset(name, Type.FLOAT, values.length);
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, BUFFER / Float.BYTES);
            load(offset + (long) from * Float.BYTES, count * Float.BYTES)
                    .asFloatBuffer()
                    .get(values, from, count);
        }
    }

    /** Sets {@code values[i]} to element {@code first + i} of a field that has been {@link #require}d, over a range. */
    public void read(String name, long first, double[] values, int from, int to) {
        long offset = offset(name, Type.DOUBLE, length(name));
        for (int i = from, count; i < to; i += count) {
            count = Math.min(to - i, BUFFER / Double.BYTES);
            load(offset + (first + i) * Double.BYTES, count * Double.BYTES)
                    .asDoubleBuffer()
                    .get(values, i, count);
        }
    }

    private long offset(String name, Type type, long count) {
        Field field = fields.get(name);
        if (field == null || field.type != type || field.count != count) {
            throw refusal("is damaged: " + name + (field == null ? " is missing" : " has the wrong type or length"));
        }
        return field.offset;
    }

    private byte[] bytes(long at, int length) {
        byte[] bytes = new byte[length];
        load(at, length).get(bytes);
        return bytes;
    }

    private ByteBuffer load(long at, int length) {
        buffer.clear().limit(length);
        try {
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, at + buffer.position()) < 0) {
                    throw refusal("is cut short: it shrank while it was read");
                }
            }
        } catch (IOException failure) {
            throw unreadable(path, failure);
        }
        return buffer.flip();
    }

    private static UncheckedIOException unreadable(Path path, IOException cause) {
        return new UncheckedIOException("cannot read " + path + ": " + cause, cause);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException failure) {
            throw unreadable(path, failure);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
