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
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32C;

/**
 * A saved run, open for reading. Opening checks all of it through one small buffer. After that, vectors go straight from
 * the file into the arrays of the run, so nothing is ever allocated on the word of a damaged file.
 */
public final class SavedFile implements Fields {
    private static final int BUFFER = 1 << 16; // all that is allocated before a file is known to be whole
    private static final int MOST_FIELDS = 1024; // part of the format; it bounds the index

    private record Field(FieldType type, long count, long offset) {}

    /** Reads as {@link FileChannel#read(ByteBuffer, long)} does. */
    private interface Content {
        int read(ByteBuffer into, long at) throws IOException;
    }

    private interface Io<T> {
        T run() throws IOException;
    }

    private final String origin;
    private final Content content;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).order(ByteOrder.LITTLE_ENDIAN);
    private final Header header;
    private final Map<String, Field> fields = new HashMap<>();

    private SavedFile(String origin, Content content, long length, Consumer<SavedFile> checkHeader) {
        this.origin = origin;
        this.content = content;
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
     * Checks a file, and returns what {@code reader} makes of it while it is open.
     *
     * @param checkHeader may refuse the file by its size and solver, before the rest is read
     * @throws IllegalArgumentException if it is not a whole saved run that this release can read
     */
    public static <T> T read(Path path, Consumer<SavedFile> checkHeader, Function<SavedFile, T> reader) {
        if (!Files.isRegularFile(path) && (Files.exists(path) || Files.notExists(path))) {
            throw new IllegalArgumentException(path + (Files.exists(path) ? " is not a file" : " does not exist"));
        }
        String origin = path.toString();
        FileChannel channel = unchecked(origin, () -> FileChannel.open(path));
        boolean interrupted = Thread.interrupted(); // it would close the channel, and so has to wait
        try { // with no catch, since the reader may call f, whose exceptions must pass unchanged
            return reader.apply(new SavedFile(origin, channel::read, unchecked(origin, channel::size), checkHeader));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            unchecked(origin, () -> {
                channel.close();
                return channel;
            });
        }
    }

    /** Returns a snapshot as it would be read from its file, under a name for messages. */
    public static SavedFile of(String name, Snapshot snapshot, Consumer<SavedFile> checkHeader) {
        ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(snapshot.length()));
        unchecked(name, () -> {
            snapshot.writeTo(all::put);
            return all;
        });
        Content content =
                (into, at) -> into.put(all.slice((int) at, into.remaining())).position();
        return new SavedFile(name, content, all.limit(), checkHeader);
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
            FieldType type = FieldType.of(load(at, 2).get());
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
        return new IllegalArgumentException(origin + " " + reason);
    }

    @Override
    public boolean has(String name) {
        return fields.containsKey(name);
    }

    @Override
    public boolean has(String name, int length) {
        return length(name) == length;
    }

    /** Returns the number of elements of a field, which the file is known to hold, or 0 if there is none. */
    public long length(String name) {
        Field field = fields.get(name);
        return field == null ? 0 : field.count;
    }

    @Override
    public double number(String name, double unused) {
        return load(offset(name, FieldType.DOUBLE, 1), Double.BYTES).getDouble();
    }

    @Override
    public long count(String name, long unused) {
        return load(offset(name, FieldType.LONG, 1), Long.BYTES).getLong();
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
        return new String(bytes(offset(name, FieldType.TEXT, length), length), UTF_8);
    }

    @Override
    public void vector(String name, double[] values) {
        fill(values, offset(name, FieldType.DOUBLE, values.length));
    }

    @Override
    public void vector(String name, float[] values) {
        long offset = offset(name, FieldType.FLOAT, values.length);
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, BUFFER / Float.BYTES);
            load(offset + (long) from * Float.BYTES, count * Float.BYTES)
                    .asFloatBuffer()
                    .get(values, from, count);
        }
    }

    @Override
    public double[][] rows(String name, double[][] unused, int count, int kept, IntUnaryOperator lengths) {
        long total = 0;
        for (int j = 0; j < count && total <= length(name); j++) {
            total += lengths.applyAsInt(j);
        }
        long at = offset(name, FieldType.DOUBLE, total) + total * Double.BYTES;
        double[][] rows = new double[kept][];
        for (int j = kept - 1; j >= 0; j--) {
            rows[j] = new double[lengths.applyAsInt(count - kept + j)];
            at -= (long) rows[j].length * Double.BYTES;
            fill(rows[j], at);
        }
        return rows;
    }

    private void fill(double[] values, long offset) {
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, BUFFER / Double.BYTES);
            load(offset + (long) from * Double.BYTES, count * Double.BYTES)
                    .asDoubleBuffer()
                    .get(values, from, count);
        }
    }

    private long offset(String name, FieldType type, long count) {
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
        while (buffer.hasRemaining()) {
            if (unchecked(origin, () -> content.read(buffer, at + buffer.position())) < 0) {
                throw refusal("is cut short: it shrank while it was read");
            }
        }
        return buffer.flip();
    }

    private static <T> T unchecked(String origin, Io<T> io) {
        try {
            return io.run();
        } catch (IOException cause) {
            throw new UncheckedIOException("cannot read " + origin + ": " + cause, cause);
        }
    }
}
