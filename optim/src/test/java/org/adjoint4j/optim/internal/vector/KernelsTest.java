package org.adjoint4j.optim.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private static final List<Kernels> ALL =
            Stream.concat(Stream.of(new Kernels()), Kernels.simd().stream()).toList();

    private static double[][] vectors(long seed, int n) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] vectors = new double[6][];
        Arrays.setAll(vectors, k -> random.doubles(n, k == 4 ? 0.1 : -1, 1).toArray());
        return vectors;
    }

    /** The results of every kernel, in one array. */
    private static double[] results(Kernels kernels, double[][] v, int from, int to) {
        double[] sums = new double[9];
        kernels.weightedSquares(v[4], v[0], v[1], from, to, sums);
        double[] group = new double[6];
        kernels.dotGroup(v, 1, v[0], from, to, group);
        System.arraycopy(group, 1, sums, 4, 5);
        sums[2] = kernels.dot(v[0], v[1], from, to);
        sums[3] = kernels.maxAbs(v[0], from, to);
        double[] target = v[0].clone();
        kernels.addGroup(target, new double[] {9, 0.1, 0.2, 0.3, 0.4, 0.5}, v, 1, from, to);
        return DoubleStream.concat(Arrays.stream(sums), Arrays.stream(target)).toArray();
    }

    @Property(tries = 200, seed = "1")
    void matchTheirFormulas(
            @ForAll long seed, @ForAll @IntRange(max = 9) int from, @ForAll @IntRange(max = 70) int length) {
        int to = from + length;
        double[][] v = vectors(seed, to + 3);
        double[] expected = new double[9 + to + 3];
        System.arraycopy(v[0], 0, expected, 9, to + 3);
        for (int i = from; i < to; i++) {
            expected[0] += v[4][i] * v[0][i] * v[0][i];
            expected[1] += v[1][i] * v[1][i] / v[4][i];
            expected[2] += v[0][i] * v[1][i];
            expected[3] = Math.max(expected[3], Math.abs(v[0][i]));
            for (int k = 1; k <= 5; k++) {
                expected[3 + k] += v[k][i] * v[0][i];
                expected[9 + i] += 0.1 * k * v[k][i];
            }
        }
        for (Kernels kernels : ALL) {
            assertThat(results(kernels, v, from, to)).containsExactly(expected, within(1e-12));
        }
    }

    @Test
    void giveTheSameBitsWithAndWithoutSimdBeforeAndAfterCompilation() {
        assumeTrue(ALL.size() == 2, "the Vector API is absent, or this processor's vectors are too narrow");
        double[][] v = vectors(2, 1003);
        double[] expected = results(ALL.get(0), v, 1, 1002);
        assertThat(IntStream.range(0, 10_000)
                        .allMatch(k -> Arrays.equals(results(ALL.get(k % 2), v, 1, 1002), expected)))
                .isTrue();
    }

    @Test
    void maxAbsKeepsNaNWhereverItIs() {
        for (Kernels kernels : ALL) {
            for (int i = 0; i < 19; i++) {
                double[] a = new double[19];
                a[18 - i] = Double.NEGATIVE_INFINITY;
                a[i] = Double.NaN;
                assertThat(kernels.maxAbs(a, 0, 19)).isNaN();
            }
        }
    }

    @Test
    void normNeitherOverflowsNorUnderflows() {
        assertThat(Vectors.norm(new double[] {3e200, -4e200})).isCloseTo(5e200, within(1e186));
        assertThat(Vectors.norm(new double[] {3e-200, -4e-200})).isCloseTo(5e-200, within(1e-214));
    }
}
