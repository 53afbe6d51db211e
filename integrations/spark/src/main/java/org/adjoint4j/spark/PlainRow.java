package org.adjoint4j.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.GenericRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * What a loss gets in place of Spark's own {@link Row}. The generator reads all the code that a loss could reach, and
 * from the error paths of Spark's getters that is too much to follow. These getters reach nothing, and keep doubles
 * unboxed.
 */
@SuppressWarnings({"unchecked", "serial", "TypeParameterUnusedInFormals"}) // as in Row
final class PlainRow implements Row {
    private static final long serialVersionUID = 1L;

    /** Replaces Spark's rows and leaves all other objects alone. Rows with one schema share one header. */
    static final class Converter {
        private final IdentityHashMap<@Nullable StructType, Header> headers = new IdentityHashMap<>();

        Object convert(Object row) {
            if (!(row instanceof GenericRow generic)) {
                return row;
            }
            // Rows that were deserialized one by one may each bring a copy of the schema.
            if (headers.size() > CachedRows.CHUNK_ROWS) {
                headers.clear();
            }
            double[] doubles = new double[generic.length()];
            Object[] others = new Object[doubles.length];
            for (int i = 0; i < doubles.length; i++) {
                Object cell = generic.get(i);
                doubles[i] = cell instanceof Double number ? number : Double.NaN;
                if (Double.isNaN(doubles[i])) {
                    others[i] = cell instanceof Seq<?> array ? arrayCell(array) : convert(cell);
                }
            }
            return new PlainRow(headers.computeIfAbsent(generic.schema(), Header::new), doubles, others);
        }

        private ArrayCell arrayCell(Seq<?> array) {
            List<Object> elements = new ArrayList<>(array.size());
            CollectionConverters.asJava(array).forEach(element -> elements.add(convert(element)));
            return new ArrayCell(array, elements);
        }
    }

    private static final class Header implements Serializable {
        private static final long serialVersionUID = 1L;

        final @Nullable StructType schema;
        final Map<String, Integer> indices = new HashMap<>();

        Header(@Nullable StructType schema) {
            this.schema = schema;
            String[] names = schema == null ? new String[0] : schema.fieldNames();
            for (int i = 0; i < names.length; i++) {
                indices.put(names[i], i);
            }
        }
    }

    /** An array, for Scala and for Java. */
    private static final class ArrayCell implements Serializable {
        private static final long serialVersionUID = 1L;

        final Object sequence;
        final List<Object> list;

        ArrayCell(Object sequence, List<Object> list) {
            this.sequence = sequence;
            this.list = list;
        }
    }

    private final Header header;
    /** NaN where the cell is in {@link #others}. */
    private final double[] doubles;

    private final @Nullable Object[] others;

    private PlainRow(Header header, double[] doubles, @Nullable Object[] others) {
        this.header = header;
        this.doubles = doubles;
        this.others = others;
    }

    @Override
    public int length() {
        return doubles.length;
    }

    @Override
    public @Nullable StructType schema() {
        return header.schema;
    }

    @Override
    public int fieldIndex(String name) {
        Integer index = header.indices.get(name);
        if (index == null) {
            throw new IllegalArgumentException("the row has no column named '" + name + "'");
        }
        return index;
    }

    @Override
    public @Nullable Object get(int i) {
        if (!Double.isNaN(doubles[i])) {
            return doubles[i];
        }
        return others[i] instanceof ArrayCell array ? array.sequence : others[i];
    }

    @Override
    public boolean isNullAt(int i) {
        return Double.isNaN(doubles[i]) && others[i] == null;
    }

    @Override
    public double getDouble(int i) {
        double number = doubles[i];
        return Double.isNaN(number) ? (Double) present(i) : number;
    }

    @Override
    public float getFloat(int i) {
        return (Float) present(i);
    }

    @Override
    public long getLong(int i) {
        return (Long) present(i);
    }

    @Override
    public int getInt(int i) {
        return (Integer) present(i);
    }

    @Override
    public short getShort(int i) {
        return (Short) present(i);
    }

    @Override
    public byte getByte(int i) {
        return (Byte) present(i);
    }

    @Override
    public boolean getBoolean(int i) {
        return (Boolean) present(i);
    }

    @Override
    public <T> @Nullable List<T> getList(int i) {
        return others[i] instanceof ArrayCell array ? (List<T>) array.list : (List<T>) get(i);
    }

    private Object present(int i) {
        Object cell = get(i);
        if (cell == null) {
            throw new NullPointerException("the row's value at index " + i + " is null");
        }
        return cell;
    }

    @Override
    public Row copy() {
        return this;
    }

    /** Arrays are compared and shown as Java's lists, since Scala's reach too much code. */
    private @Nullable Object plainCell(int i) {
        return others[i] instanceof ArrayCell array ? array.list : get(i);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof PlainRow row) || !Arrays.equals(doubles, row.doubles)) {
            return false;
        }
        for (int i = 0; i < others.length; i++) {
            if (!Objects.deepEquals(plainCell(i), row.plainCell(i))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(doubles);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("[");
        for (int i = 0; i < doubles.length; i++) {
            text.append(i == 0 ? "" : ",").append(plainCell(i));
        }
        return text.append(']').toString();
    }
}
