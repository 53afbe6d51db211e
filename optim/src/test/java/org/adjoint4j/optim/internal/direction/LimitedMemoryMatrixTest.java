package org.adjoint4j.optim.internal.direction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.optim.internal.vector.Vectors;

class LimitedMemoryMatrixTest {
    /** The sizes span several blocks, and the pairs may outnumber the memory. */
    @Property(tries = 100, seed = "4")
    void equalsTheTextbookTwoLoopRecursion(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5000) int n,
            @ForAll @IntRange(min = 1, max = 12) int memory,
            @ForAll @IntRange(min = 1, max = 15) int pairs,
            @ForAll Scaling scaling) {
        SplittableRandom random = new SplittableRandom(seed);
        LimitedMemoryMatrix matrix = new LimitedMemoryMatrix(n, memory, scaling);
        double[][] s = new double[pairs][];
        double[][] y = new double[pairs][];
        for (int k = 0; k < pairs; k++) {
            double[] step = random.doubles(n, -1, 1).toArray();
            double[] change = Arrays.stream(step)
                    .map(entry -> entry * random.nextDouble(1, 3))
                    .toArray();
            matrix.add((toS, toY, from, to) -> {
                System.arraycopy(step, from, toS, from, to - from);
                System.arraycopy(change, from, toY, from, to - from);
            });
            s[k] = step;
            y[k] = change;
        }
        double[] q = random.doubles(n, -1, 1).toArray();
        double[] product = new double[n];
        matrix.multiply(1, q, product);

        int oldest = Math.max(0, pairs - memory);
        double[] alpha = new double[pairs];
        for (int k = pairs - 1; k >= oldest; k--) {
            alpha[k] = Vectors.dot(s[k], q) / Vectors.dot(s[k], y[k]);
            Vectors.add(q, q, -alpha[k], y[k]);
        }
        Arrays.setAll(q, i -> matrix.initialEntry(i) * q[i]);
        for (int k = oldest; k < pairs; k++) {
            Vectors.add(q, q, alpha[k] - Vectors.dot(y[k], q) / Vectors.dot(s[k], y[k]), s[k]);
        }
        assertThat(product).containsExactly(q, within(1e-10));
    }
}
