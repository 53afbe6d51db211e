package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;
import org.adjoint4j.VectorFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JacobianTest {
    private final double[] buffer = new double[2];
    private int calls;

    /** Output i is sin(Σ x[j] (i + 1) / (j + 1)). */
    private static double[] waves(double[] x, int outputs) {
        double[] y = new double[outputs];
        for (int i = 0; i < outputs; i++) {
            for (int j = 0; j < x.length; j++) {
                y[i] += x[j] * (i + 1) / (j + 1);
            }
            y[i] = Math.sin(y[i]);
        }
        return y;
    }

    @Property(tries = 100, seed = "5")
    void everyModeGivesTheFormula(
            @ForAll @IntRange(max = 9) int inputs, @ForAll @IntRange(max = 9) int outputs, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] x = random.doubles(inputs, -1, 1).toArray();
        double[] v = random.doubles(inputs, -1, 1).toArray();
        double[] w = random.doubles(outputs, -1, 1).toArray();
        double phase =
                IntStream.range(0, inputs).mapToDouble(j -> x[j] / (j + 1)).sum();
        Jacobian jacobian = Jacobian.of(y -> waves(y, outputs));

        double[][] matrix = jacobian.at(x);
        double[] forward = jacobian.times(x, v);

        double[][] given = new double[outputs][inputs];
        Arrays.stream(given).forEach(row -> Arrays.fill(row, Double.NaN));

        assertThat(jacobian.valueAndJacobian(x, given)).containsExactly(waves(x, outputs));
        assertThat(Arrays.deepEquals(given, matrix)).isTrue();
        assertThat(matrix.length).isEqualTo(outputs);
        for (int i = 0; i < outputs; i++) {
            double factor = (i + 1) * Math.cos((i + 1) * phase);
            double[] row = IntStream.range(0, inputs)
                    .mapToDouble(j -> factor / (j + 1))
                    .toArray();
            Differences.assertClose(matrix[i], row, 1e-12);
            assertThat(forward[i]).isCloseTo(Differences.dot(row, v), within(1e-11));
        }
        assertThat(Differences.dot(w, forward))
                .isCloseTo(Differences.dot(jacobian.transposeTimes(x, w), v), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"2,40", "40,2"})
    void theMatrixTakesTheFewerSweeps(int inputs, int outputs) {
        Jacobian.of(x -> {
                    calls++;
                    return waves(x, outputs);
                })
                .at(new double[inputs]);
        assertThat(calls).isLessThanOrEqualTo(3);
    }

    @Test
    void theResultMayBeXOrDataOrAReusedBuffer() {
        double[] x = {2, 3};
        double[] data = {7, 8, 9};
        assertThat(Jacobian.of(y -> y).at(x)).isDeepEqualTo(new double[][] {{1, 0}, {0, 1}});
        assertThat(Jacobian.of(y -> y).transposeTimes(x, x)).containsExactly(2, 3);
        assertThat(Jacobian.of(y -> data).at(x)).isDeepEqualTo(new double[3][2]);
        assertThat(Jacobian.of(y -> data).transposeTimes(x, data)).containsExactly(0, 0);

        Jacobian reusing = Jacobian.of(y -> {
            buffer[0] = y[0] * y[1];
            y[0] *= y[0];
            buffer[1] = y[0];
            return buffer;
        });
        double[] first = reusing.times(x, new double[] {1, 0});
        assertThat(reusing.at(x)).isDeepEqualTo(new double[][] {{3, 2}, {4, 0}});
        assertThat(first).containsExactly(3, 4);
        assertThat(x).containsExactly(2, 3);
    }

    @Test
    void aZeroTangentHidesAnInfinitePartial() {
        assertThat(Jacobian.of(x -> new double[] {Math.sqrt(x[0]) + x[1], x[1]}).at(new double[2]))
                .isDeepEqualTo(new double[][] {{Double.POSITIVE_INFINITY, 1}, {0, 1}});
    }

    @Test
    void wrongLengthsAreNamed() {
        Jacobian jacobian = Jacobian.of(x -> waves(x, 3));
        assertThatThrownBy(() -> jacobian.transposeTimes(new double[2], new double[4]))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("3", "4");
        assertThatThrownBy(() -> jacobian.times(new double[2], new double[4]))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("2", "4");
    }

    @Test
    void aMatrixOfTheWrongShapeIsNamedAndLeftAlone() {
        Jacobian jacobian = Jacobian.of(x -> waves(x, 3));
        double[][] matrix = new double[4][2];
        assertThatThrownBy(() -> jacobian.valueAndJacobian(new double[2], matrix))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("the matrix has length 4, but the function's result has length 3");
        assertThat(matrix).isDeepEqualTo(new double[4][2]);
        assertThatThrownBy(() -> jacobian.valueAndJacobian(new double[2], new double[][] {{0, 0}, {0}, {0, 0}}))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("row 1 of the matrix has length 1, but x has length 2");
    }

    /** Two inputs are taken by columns, and forty by rows. */
    @ParameterizedTest
    @ValueSource(ints = {2, 40})
    void theValueIsACopyAndCostsNoEvaluation(int inputs) {
        Jacobian jacobian = Jacobian.of(y -> {
            calls++;
            y[0] *= y[1];
            buffer[0] = y[0];
            buffer[1] = Math.exp(y[1]);
            return buffer;
        });
        double[] x = new double[inputs];
        Arrays.fill(x, 3);
        jacobian.at(x);
        int forTheMatrix = calls;

        double[] withMatrix = jacobian.valueAndJacobian(x, new double[2][inputs]);
        assertThat(calls).isEqualTo(2 * forTheMatrix);
        double[] alone = jacobian.value(x);
        Arrays.fill(buffer, 0);

        assertThat(withMatrix).containsExactly(9, Math.exp(3));
        assertThat(alone).containsExactly(withMatrix);
        assertThat(x).containsOnly(3);
    }

    /** Each element is read many times for one write, so the reverse sweep may undo the writes. */
    private static double[] relaxed(double[] x) {
        double[] u = {x[0], x[1], x[2]};
        for (int step = 0; step < 6; step++) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                sum += Math.sin(u[i % 3] * x[i]);
            }
            u[step % 3] = sum;
        }
        return u;
    }

    @Test
    void theValueIsTakenBeforeTheReverseSweep() {
        double[] x = new SplittableRandom(2).doubles(40, -1, 1).toArray();
        assertThat(Jacobian.of(JacobianTest::relaxed).valueAndJacobian(x, new double[3][40]))
                .containsExactly(relaxed(x));
    }

    private static double[] pendulum(double[] x) {
        double angle = x[0];
        double speed = x[1];
        for (int step = 0; step < 1000; step++) {
            speed -= 0.01 * Math.sin(angle);
            angle += 0.01 * speed;
        }
        return new double[] {angle, speed};
    }

    @Test
    void aReverseSweepIsReportedAndLimitedAsAGradientIs() {
        double[] x = {1, 0};
        Jacobian jacobian = Jacobian.of(JacobianTest::pendulum);
        TapeReport report = jacobian.tapeReport(x);
        assertThat(report.peakBytes()).isEqualTo(8000);
        assertThat(report.sites()).extracting(TapeReport.Site::method).containsExactly("JacobianTest.pendulum");

        Jacobian limited = jacobian.withTapeLimit(4000);
        assertThatThrownBy(() -> limited.transposeTimes(x, x))
                .isInstanceOf(TapeOverflowException.class)
                .hasMessageContainingAll("4,000", "JacobianTest.java");
        assertThat(limited.at(x)).as("by tangents, with no tape").isDeepEqualTo(jacobian.at(x));
        assertThat(jacobian.withTapeLimit(100_000).transposeTimes(x, x)).containsExactly(jacobian.transposeTimes(x, x));
        assertThatThrownBy(() -> jacobian.withTapeLimit(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    private static NaNOrigin origin(VectorFunction f, double... x) {
        return Jacobian.of(f).findNaN(x).orElseThrow();
    }

    @Test
    void aBadOutputIsTracedToItsEarliestOrigin() {
        NaNOrigin origin = origin(
                x -> {
                    double root = Math.sqrt(x[0]);
                    double[] y = {1, Math.log(x[0]), x[1] * root};
                    return y.clone();
                },
                -2,
                3);
        assertThat(origin.file()).isEqualTo("JacobianTest.java");
        assertThat(origin.inReverseSweep()).isFalse();
        assertThat(origin.toString()).contains("sqrt(-2.0) is NaN", "effect: output[2] is NaN");
        assertThat(origin(x -> x, 1, Double.NaN).toString()).contains("passes on NaN from x", "output[1] is NaN");
    }

    @Test
    void anInfiniteEntryIsFoundThoughItsRowsCancel() {
        NaNOrigin origin = origin(
                x -> {
                    double root = Math.sqrt(x[1]);
                    return new double[] {x[0] + root, x[0] - root};
                },
                1,
                0);
        assertThat(origin.inReverseSweep()).isTrue();
        assertThat(origin.toString()).contains("the derivative of sqrt(0.0) is Infinity", "column 1 of the Jacobian");
    }

    @Test
    void aNaNThatReachesNoOutputIsNotReported() {
        Jacobian jacobian = Jacobian.of(x -> {
            calls++;
            double[] y = {Math.sqrt(x[0]), x[1]};
            y[0] = x[0] * x[1];
            return y;
        });
        assertThat(jacobian.findNaN(new double[] {-1, 2})).isEmpty();
        assertThat(calls).isEqualTo(1);
        assertThat(Jacobian.of(x -> new double[0]).findNaN(new double[] {1})).isEmpty();
    }
}
