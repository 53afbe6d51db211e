package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArraysTest {
    private static final double[] X = {0.7, -1.3, 2.1, 0.4, 1.6, -0.9};
    private static final double[] DATA = {3, 1, 4, 1, 5, 9};

    private final double[] scratch = new double[6];

    private static double mix(double[] values) {
        double s = 0;
        for (int i = 0; i < values.length; i++) {
            s += Math.sin(values[i] + i) * values[(i + 1) % values.length];
        }
        return s;
    }

    private static double[] squares(double[] values) {
        double[] squares = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            squares[i] = values[i] * values[i];
        }
        return squares;
    }

    private static void multiplyShifted(double[] target, double[] source) {
        for (int i = 1; i < target.length; i++) {
            target[i] += target[i] * source[i - 1];
        }
    }

    @Test
    void jaggedAndCubicArrays() {
        Differences.check(
                x -> {
                    double[][] triangle = new double[x.length][];
                    double[][][] cube = new double[2][2][2];
                    for (int i = 0; i < x.length; i++) {
                        triangle[i] = squares(Arrays.copyOf(x, i + 1));
                        cube[i % 2][i / 2 % 2][i / 4] += mix(triangle[i]) * triangle[i / 2][0];
                    }
                    return mix(cube[0][0]) * mix(cube[1][1]) + cube[1][0][1];
                },
                X);
    }

    @Test
    void buffersThatSwap() {
        Differences.check(
                x -> {
                    double[] now = x.clone();
                    double[] next = new double[x.length];
                    for (int step = 0; step < 5; step++) {
                        for (int i = 1; i < x.length - 1; i++) {
                            next[i] = now[i] + 0.1 * now[i] * (now[i - 1] - now[i + 1]);
                        }
                        double[] spare = now;
                        now = next;
                        next = spare;
                    }
                    return mix(now) + mix(next);
                },
                X);
    }

    @Test
    void oneArrayAsTwoArgumentsOrNot() {
        for (boolean same : new boolean[] {true, false}) {
            Differences.check(
                    x -> {
                        double[] a = x.clone();
                        multiplyShifted(a, same ? a : x);
                        return mix(a);
                    },
                    X);
        }
    }

    @Test
    void rowsThatMayBeTheSameRow() {
        Differences.check(
                x -> {
                    double[] first = x.clone();
                    double[][] rows = {first, squares(x), first};
                    for (int k = 0; k < rows.length; k++) {
                        double[] pivot = rows[k];
                        for (double[] row : rows) {
                            double factor = 0.1 * row[0];
                            for (int j = 1; j < row.length; j++) {
                                row[j] -= factor * pivot[j];
                            }
                        }
                    }
                    return mix(rows[0]) + mix(rows[1]);
                },
                X);
    }

    @Test
    void anArrayThatIsOnlySometimesActive() {
        ScalarFunction f = x -> mix(x[0] > 0 ? x : DATA) * x[1];
        Adjoint adjoint = Adjoint.of(f);
        Differences.check(f, adjoint, X);
        Differences.check(f, adjoint, -1, 2, 3);
        assertThat(DATA).containsExactly(3, 1, 4, 1, 5, 9);
    }

    @Test
    void scratchInAFieldIsLeftAsAPlainCallLeavesIt() {
        ScalarFunction f = x -> {
            System.arraycopy(x, 0, scratch, 0, x.length);
            multiplyShifted(scratch, x);
            double first = mix(scratch);
            multiplyShifted(scratch, scratch);
            return first * mix(scratch);
        };
        Differences.check(f, X);
        f.value(X);
        double[] plain = scratch.clone();
        Arrays.fill(scratch, 0);
        Adjoint.of(f).gradient(X);
        assertThat(scratch).containsExactly(plain);
    }

    @ParameterizedTest
    @CsvSource({"0,2,4", "2,0,4", "1,1,5", "0,3,3", "6,0,0"})
    void overlappingCopiesWithinX(int from, int to, int length) {
        Differences.check(
                x -> {
                    double before = mix(x);
                    System.arraycopy(x, from, x, to, length);
                    return before * mix(x);
                },
                X);
    }

    @Test
    void fillsAndPaddedCopies() {
        Differences.check(
                x -> {
                    double[] a = Arrays.copyOf(x, 9);
                    double[] b = Arrays.copyOfRange(x, 4, 8);
                    Arrays.fill(a, 2, 4, x[0] * b[1]);
                    double s = mix(a) * mix(b);
                    Arrays.fill(b, s);
                    System.arraycopy(DATA, 0, a, 1, 3);
                    return mix(a) + mix(b);
                },
                X);
    }

    @Test
    void gatherAndScatterThroughIndices() {
        int[] indices = {4, 0, 4, 2, 2, 5};
        Differences.check(
                x -> {
                    double[] bins = new double[x.length];
                    for (int i = 0; i < x.length; i++) {
                        bins[indices[i]] += x[i] * x[indices[i]] + bins[i];
                    }
                    return mix(bins);
                },
                X);
    }

    @Test
    void floatArraysCarryDerivatives() {
        double[] gradient = Adjoint.of(x -> {
                    float[] values = {(float) x[0], (float) x[1]};
                    float[] copy = values.clone();
                    copy[0] *= values[1] * 2;
                    return copy[0] + copy[1] / 4L;
                })
                .gradient(new double[] {3, 5});
        assertThat(gradient).containsExactly(10, 6.25);
    }
}
