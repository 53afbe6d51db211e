package org.adjoint4j.optim.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * A run's state, ready to be written. It holds the run's own long vectors, not copies, so it is cheap to take and is
 * valid only until one of them changes.
 */
public final class Snapshot implements Fields {
    private interface Content {
        void writeTo(Output out) throws IOException;
    }

    private record Field(String name, Type type, long count, Content content) {}

    private final String solver;
    private final int size;
    private final List<Field> fields = new ArrayList<>(96);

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
        fields.add(new Field(name, Type.DOUBLE, 1, out -> out.putLong(Double.doubleToLongBits(value))));
        return value;
    }

    @Override
    public long count(String name, long value) {
        fields.add(new Field(name, Type.LONG, 1, out -> out.putLong(value)));
        return value;
    }

    @Override
    public int upTo(String name, int value, int most) {
        count(name, value);
        return value;
    }

    @Override
    public String text(String name, String value) {
        byte[] bytes = value.getBytes(UTF_8);
        fields.add(new Field(name, Type.TEXT, bytes.length, out -> out.put(bytes)));
        return value;
    }

    @Override
    public void vector(String name, double[] values) {
        fields.add(new Field(name, Type.DOUBLE, values.length, out -> out.put(values)));
    }

    @Override
    public void vector(String name, float[] values) {
        fields.add(new Field(name, Type.FLOAT, values.length, out -> out.put(values)));
    }

    /** Notes vectors that follow each other in one field. */
    public void rows(String name, double[][] rows) {
        long count = 0;
        for (double[] row : rows) {
            count += row.length;
        }
        fields.add(new Field(name, Type.DOUBLE, count, out -> {
            for (double[] row : rows) {
                out.put(row);
            }
        }));
    }

    public void writeTo(WritableByteChannel channel) throws IOException {
        long length = Header.BYTES + Integer.BYTES;
        for (Field field : fields) {
            length += 2 + field.name.length() + Long.BYTES + field.count * field.type.bytes;
        }
        Output out = new Output(channel, length);
        out.put(new Header(length, size, solver).toBytes());
        for (Field field : fields) {
            out.put(new byte[] {field.type.code, (byte) field.name.length()});
            out.put(field.name.getBytes(US_ASCII));
            out.putLong(field.count);
            field.content.writeTo(out);
        }
        out.finishWithChecksum();
    }
}
