package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
