package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way of keeping less for the reverse sweep: that it applies, and that it stays right where it does not. */
class TapePlanningTest {
    private static final int N = 12;
    private static final double[] X = new SplittableRandom(8).doubles(N, 0.2, 1).toArray();

    private static long checkedTape(ScalarFunction f) {
        Differences.check(f, X);
        return Adjoint.of(f).tapeReport(X).peakBytes();
    }

    private static double weightedPaths(double[] x, int depth) {
        return depth == 0 ? x[0] : x[depth] * weightedPaths(x, depth - 1) - 0.5 * weightedPaths(x, depth - 1);
    }

    @Test
    void aRecursionWhoseAdjointsAreKnownOnTheWayDownHoldsNothing() {
        assertThat(checkedTape(x -> weightedPaths(x, 6))).isZero();
        assertThat(checkedTape(x -> Math.sin(weightedPaths(x, 6)))).isPositive();
    }

    @Test
    void aStencilKeepsEachElementOnce() {
        long bytes = checkedTape(x -> {
            double[] now = x.clone();
            double[] next = x.clone();
            for (int step = 0; step < 10; step++) {
                for (int i = N - 2; i > 0; i--) {
                    next[i] = 0.5 + now[i - 1] * now[i] - now[i + 1] * now[i + 1];
                }
                double[] spare = now;
                now = next;
                next = spare;
            }
            return now[4] * now[5];
        });
        assertThat(bytes).isLessThanOrEqualTo(10 * (N + 2) * 8);
    }

    @Test
    void aStencilWhoseBuffersTurnOutToBeOne() {
        Differences.check(
                x -> {
                    double[][] buffers = {x.clone(), x.clone()};
                    for (int step = 0; step < 4; step++) {
                        double[] from = buffers[step % 2];
                        double[] to = buffers[step / 2];
                        for (int i = 1; i < N - 1; i++) {
                            to[i] = from[i - 1] * from[i] + 0.1 * from[i + 1];
                        }
                    }
                    return buffers[0][4] * buffers[1][5];
                },
                X);
    }

    @Test
    void aVectorThatManyRowsMultiplyIsKeptOnce() {
        long bytes = checkedTape(x -> {
            double[] v = x.clone();
            double[] w = new double[N];
            for (int step = 0; step < 3; step++) {
                for (int row = 0; row < N; row++) {
                    double sum = 0;
                    for (int j = 0; j < N; j++) {
                        sum += x[(row + j) % N] * v[j];
                    }
                    w[row] = sum / N;
                }
                System.arraycopy(w, 0, v, 0, N);
            }
            return v[1] * v[2];
        });
        assertThat(bytes).isEqualTo(3 * N * 8);
    }

    private static double eliminated(double[] a, int n, int firstRow) {
        for (int k = 0; k < n - 1; k++) {
            for (int i = k + firstRow; i < n; i++) {
                double factor = a[i * n + k] / (2 + a[k * n + k]);
                for (int j = k + 1; j < n; j++) {
                    a[i * n + j] -= factor * a[k * n + j];
                }
            }
        }
        return a[n * n - 1];
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void eliminationInOneArrayWhetherOrNotItTouchesThePivotRow(int firstRow) {
        double[] matrix = new SplittableRandom(2).doubles(100, 0, 0.3).toArray();
        Differences.check(x -> eliminated(x, 10, firstRow), matrix);
        long bytes =
                Adjoint.of(x -> eliminated(x, 10, firstRow)).tapeReport(matrix).peakBytes();
        int innerRounds = 285;
        assertThat(bytes < 8L * innerRounds).isEqualTo(firstRow == 1);
    }

    @Test
    void aFactorizationKeepsWhatItOverwritesAndNotWhatItReads() {
        long bytes = checkedTape(x -> {
            double[][] l = new double[N][N];
            for (int i = 0; i < N; i++) {
                for (int j = 0; j <= i; j++) {
                    double rest = x[i] * x[j] + (i == j ? 1 : 0);
                    for (int k = 0; k < j; k++) {
                        rest -= l[i][k] * l[j][k];
                    }
                    l[i][j] = i == j ? Math.sqrt(rest) : rest / l[j][j];
                }
            }
            return l[N - 1][N - 1] + l[N - 1][3];
        });
        long products = (N * N * N - N) / 6;
        assertThat(bytes).isLessThan(8 * products);
    }

    @Test
    void aLoopOverCoordinatesKeepsNothing() {
        assertThat(checkedTape(x -> {
                    double energy = 0;
                    for (int i = 3; i < x.length; i += 3) {
                        double[] bond = new double[3];
                        double squared = 1;
                        for (int k = 0; k < 3; k++) {
                            bond[k] = x[i + k] - x[i - 3 + k];
                            squared = squared * 0.5 + Math.exp(bond[k]);
                        }
                        energy += bond[2] / squared;
                    }
                    return energy;
                }))
                .isZero();
    }

    private static double withScratch(double[] x, int refreshed) {
        double[] scratch = new double[N];
        double sum = 0;
        for (int term = 1; term <= 50; term++) {
            for (int i = 0; i < (term == 1 ? N : refreshed); i++) {
                scratch[i] = Math.sin(x[i] * term / 50);
            }
            for (int i = 1; i < N; i++) {
                sum += scratch[i] * scratch[i - 1];
            }
        }
        return sum;
    }

    @Test
    void termsThatShareScratchAreIndependentOnlyIfEachFillsIt() {
        assertThat(checkedTape(x -> withScratch(x, N))).isLessThanOrEqualTo(2 * N * 8);
        assertThat(checkedTape(x -> withScratch(x, N - 1))).isGreaterThanOrEqualTo(50 * N * 8);
    }

    @Test
    void whatAStepLeavesInTheStateIsNoScratch() {
        Differences.check(
                x -> {
                    double[] state = x.clone();
                    Checkpoint.loop(4, 2, state, (index, now) -> {
                        double first = now[0];
                        for (int trial = 1; trial <= 3; trial++) {
                            for (int i = 0; i < N; i++) {
                                now[i] = Math.sin(first * trial + x[i]);
                            }
                        }
                    });
                    return state[0] * state[3];
                },
                X);
    }

    @Test
    void aSearchForTheLargestKeepsOnlyTheRoundsThatDecideIt() {
        Adjoint adjoint = Adjoint.of(x -> {
            double largest = Double.NEGATIVE_INFINITY;
            double smallest = x[0];
            for (double value : x) {
                largest = Math.max(largest, Math.abs(value));
            }
            for (int i = x.length - 1; i > 0; i--) {
                smallest = Math.min(2 * x[i], smallest);
            }
            return largest + 100 * smallest;
        });
        assertThat(adjoint.gradient(new double[] {1, 3, 3, 7, 2, -7, 7, 0}))
                .containsExactly(0, 0, 0, 0.25, 0, 199.75, 0.5, 0);
        assertThat(adjoint.gradient(new double[] {2, 1, 9})).containsExactly(50, 100, 1);
        assertThat(adjoint.tapeReport(new SplittableRandom(1).doubles(10_000).toArray())
                        .peakBytes())
                .isLessThan(64);
    }

    @Test
    void largeFactorsAreNotMultipliedTogether() {
        double[] gradient = Adjoint.of(x -> 1e200 * (1e200 * (x[0] * x[1]))).gradient(new double[] {1, 1e-300});
        assertThat(gradient[1]).isInfinite();
        assertThat(Adjoint.of(x -> 1e200 * (x[1] * (1e200 * x[0]))).gradient(new double[] {1e-300, 1e-300})[0])
                .isCloseTo(1e100, withinPercentage(1e-12));
    }

    @Test
    void aFactorThatStaysInItsRowIsKeptOnce() {
        ScalarFunction determinant = x -> {
            int n = (int) Math.sqrt(x.length);
            double[][] a = new double[n][];
            Arrays.setAll(a, i -> Arrays.copyOfRange(x, i * n, i * n + n));
            double product = 1;
            for (int k = 0; k < n; k++) {
                product *= a[k][k];
                for (int i = k + 1; i < n; i++) {
                    a[i][k] /= a[k][k];
                    for (int j = k + 1; j < n; j++) {
                        a[i][j] -= a[i][k] * a[k][j];
                    }
                }
            }
            return product;
        };
        Adjoint adjoint = Adjoint.of(determinant);
        assertThat(adjoint.gradient(new double[] {2, 1, 0, 1, 3, 1, 0, 1, 4}))
                .containsExactly(new double[] {11, -4, 1, -4, 8, -2, 1, -2, 5}, within(1e-13));
        int n = 60;
        double[] large = new SplittableRandom(1).doubles((long) n * n).toArray();
        assertThat(adjoint.tapeReport(large).peakBytes()).isLessThan(16L * n * n);
    }
}
