package org.adjoint4j.optim.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A run's state, ready to be written. It holds the run's own long vectors, not copies, so it is cheap to take and is
 * valid only until one of them changes.
 */
public final class Snapshot implements Fields {
    /** Takes some or all of the bytes that remain in a buffer. */
    public interface Sink {
        void write(ByteBuffer bytes) throws IOException;
    }

    /** Its elements are those of some arrays of its type, one after another. */
    private record Field(String name, FieldType type, List<?> arrays) {
        long count() {
            long count = 0;
            for (Object array : arrays) {
                count += Array.getLength(array);
            }
            return count;
        }
    }

    private final String solver;
    private final int size;
    private final List<Field> fields = new ArrayList<>();

    public Snapshot(String solver, int size) {
        this.solver = solver;
        this.size = size;
    }

    /** Returns a snapshot with the same fields, to which more can be added. */
    public Snapshot copy() {
        Snapshot copy = new Snapshot(solver, size);
        copy.fields.addAll(fields);
        return copy;
    }

    @Override
    public double number(String name, double value) {
        vector(name, new double[] {value});
        return value;
    }

    @Override
    public long count(String name, long value) {
        fields.add(new Field(name, FieldType.LONG, List.of(new long[] {value})));
        return value;
    }

    @Override
    public int upTo(String name, int value, int most) {
        return (int) count(name, value);
    }

    @Override
    public String text(String name, String value) {
        fields.add(new Field(name, FieldType.TEXT, List.of(value.getBytes(UTF_8))));
        return value;
    }

    @Override
    public void vector(String name, double[] values) {
        fields.add(new Field(name, FieldType.DOUBLE, List.of(values)));
    }

    @Override
    public void vector(String name, float[] values) {
        fields.add(new Field(name, FieldType.FLOAT, List.of(values)));
    }

    @Override
    public double[][] rows(String name, double[][] rows, int count, int kept, IntUnaryOperator lengths) {
        fields.add(new Field(name, FieldType.DOUBLE, List.of(Arrays.copyOf(rows, count))));
        return rows;
    }

    /** Returns the length of the file, in bytes. */
    public long length() {
        long length = Header.BYTES + Integer.BYTES;
        for (Field field : fields) {
            length += 2 + field.name.length() + Long.BYTES + field.count() * field.type.bytes;
        }
        return length;
    }

    public void writeTo(Sink sink) throws IOException {
        long length = length();
        Output out = new Output(sink, length);
        out.put(new Header(length, size, solver).toBytes(), 1);
        for (Field field : fields) {
            out.put(new byte[] {field.type.code, (byte) field.name.length()}, 1);
            out.put(field.name.getBytes(US_ASCII), 1);
            out.put(new long[] {field.count()}, Long.BYTES);
            for (Object array : field.arrays) {
                out.put(array, field.type.bytes);
            }
        }
        out.finishWithChecksum();
    }
}
