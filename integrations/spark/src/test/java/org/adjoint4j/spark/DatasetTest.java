package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class DatasetTest {
    private static Dataset<Row> table() {
        return Sparks.session().sql("""
                select * from values
                  (2D, 3, 5L, 7F, true, 'ab', array(1D, 2D), named_struct('z', 11D), double('NaN'), 1S, 1Y),
                  (4D, 6, 8L, 9F, false, 'abc', array(3D, 4D), named_struct('z', 13D), null, 2S, 3Y)
                as t(d, i, l, f, b, s, a, nested, gap, h, y)""");
    }

    @Test
    void aLossReadsEveryKindOfCell() {
        try (SparkObjective f = SparkObjective.ofRows(table(), (x, row) -> {
            List<Double> array = row.getList(6);
            return x[0] * row.getDouble(0)
                    + x[1] * row.<Integer>getAs("i") * row.getInt(row.fieldIndex("i"))
                    + x[2] * (row.getLong(2) + row.getFloat(3) + row.getShort(9) + row.getByte(10))
                    + (row.getBoolean(4) ? x[3] : 0)
                    + x[4] * row.getString(5).length()
                    + x[5] * array.get(0) * array.get(1)
                    + x[6] * row.getStruct(7).<Double>getAs("z")
                    + (row.isNullAt(8) ? x[7] : Double.isNaN(row.getDouble(8)) ? 2 * x[7] : 0);
        })) {
            assertThat(f.gradient(new double[8])).containsExactly(6, 45, 36, 1, 5, 14, 24, 3);
        }
    }

    @Test
    void aMissingValueOrColumnIsNamed() {
        try (SparkObjective gap = SparkObjective.ofRows(table(), (x, row) -> x[0] * row.getDouble(8));
                SparkObjective typo = SparkObjective.ofRows(table(), (x, row) -> x[0] * row.<Double>getAs("e"));
                SparkObjective own = SparkObjective.ofRows(table().select("d", "s"), (x, row) -> {
                    if (row.getDouble(0) > 3) {
                        throw new IllegalArgumentException("too large: " + row);
                    }
                    return x[0];
                })) {
            assertThatNullPointerException()
                    .isThrownBy(() -> gap.gradient(new double[1]))
                    .withMessageContaining("index 8 is null");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> typo.gradient(new double[1]))
                    .withMessageContaining("no column named 'e'");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> own.gradient(new double[1]))
                    .withMessage("too large: [4.0,abc]");
        }
    }

    @Test
    void partitionsOfRowsAndTypedDatasetsWork() {
        try (SparkObjective untyped = SparkObjective.ofPartitions(
                        table(),
                        (x, rows) -> rows.stream()
                                .mapToDouble(row -> x[0] * row.getDouble(0))
                                .sum());
                SparkObjective typed = SparkObjective.ofRows(
                        table().select("d").as(Encoders.DOUBLE()), (x, d) -> Math.pow(x[0] - d, 2))) {
            assertThat(untyped.gradient(new double[1])).containsExactly(6);
            assertThat(typed.gradient(new double[1])).containsExactly(-12);
        }
    }

    @Test
    void aPlainRowHoldsWhatSparksDoes() {
        List<Row> rows = table().drop("nested").collectAsList();
        PlainRow.Converter converter = new PlainRow.Converter();
        for (Row row : rows) {
            Row plain = (Row) converter.convert(row);

            assertThat(plain.json()).isEqualTo(row.json());
            assertThat(plain.getSeq(6)).isEqualTo(row.getSeq(6));
            assertThat(plain).isEqualTo(converter.convert(row)).hasSameHashCodeAs(converter.convert(row));
        }
        assertThat(converter.convert(rows.get(0))).isNotEqualTo(converter.convert(rows.get(1)));
    }
}
