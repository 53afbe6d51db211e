package org.adjoint4j.optim.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.internal.structure.Couplings;
import org.adjoint4j.internal.structure.IntList;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.HeapLimit;
import org.junit.jupiter.api.Test;

class FactorsTest {
    private static void couple(Couplings couplings, int... variables) {
        IntList list = new IntList();
        Arrays.stream(variables).forEach(list::add);
        list.sortDistinct();
        couplings.addAmong(list);
    }

    private static Pattern finish(Couplings couplings) {
        couplings.addDiagonal();
        return couplings.toPattern(Long.MAX_VALUE);
    }

    /** The graph's Laplacian, whose least eigenvalue is 0. */
    private static double[] laplacian(Pattern pattern) {
        double[] values = new double[pattern.columns.length];
        Arrays.fill(values, -1);
        for (int i = 0; i < pattern.size(); i++) {
            values[pattern.find(i, i)] = pattern.length(i) - 1;
        }
        return values;
    }

    private static Pattern grid(int side) {
        Couplings couplings = new Couplings(side * side);
        for (int k = 0; k < side * side; k++) {
            couple(couplings, k, k % side == 0 ? k : k - 1);
            couple(couplings, k, k < side ? k : k - side);
        }
        return finish(couplings);
    }

    @Property(tries = 300, seed = "6")
    void solvesOnAnyGraph(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int n, @ForAll @IntRange(max = 400) int cliques) {
        SplittableRandom random = new SplittableRandom(seed);
        Couplings couplings = new Couplings(n);
        int largest = random.nextInt(2, 6);
        boolean hub = random.nextBoolean();
        for (int k = 0; k < cliques; k++) {
            couple(couplings, random.ints(random.nextInt(2, largest + 1), 0, n).toArray());
            couple(couplings, hub ? n / 2 : k % n, k % n);
        }
        Pattern pattern = finish(couplings);
        double[] values = laplacian(pattern);
        Factors factors =
                new SparseCholesky(SymbolicFactorization.of(pattern, Double.POSITIVE_INFINITY, new HeapLimit()));
        assertThat(factors.factor(values, -1e-6)).isFalse();
        assertThat(factors.factor(values, 0.5)).isTrue();
        double[] solution = random.doubles(n, -1, 1).toArray();
        double[] v = new double[n];
        pattern.times(values, solution, v);
        Arrays.setAll(v, i -> v[i] + 0.5 * solution[i]);
        factors.solve(v);
        assertThat(v).containsExactly(solution, within(1e-11));
    }

    @Test
    void aTreeInAnyOrderHasNoFill() {
        SplittableRandom random = new SplittableRandom(1);
        Couplings couplings = new Couplings(5000);
        for (int k = 1; k < 5000; k++) {
            couple(couplings, k, random.nextInt(k));
        }
        assertThat(SymbolicFactorization.of(finish(couplings), 1e9, new HeapLimit())
                        .entries())
                .isEqualTo(2 * 5000 - 1);
    }

    /** Its band holds a million entries, and nested dissection leaves about 31/4 n log₂(side) / 2. */
    @Test
    void aGridFillsFarLessThanItsBand() {
        assertThat(SymbolicFactorization.of(grid(100), 1e9, new HeapLimit()).entries())
                .isLessThan(250_000);
        assertThat(SymbolicFactorization.of(grid(100), 1e6, new HeapLimit())).isNull();
    }

    @Test
    void incompleteFactorsOfAChainAreComplete() {
        Couplings couplings = new Couplings(50);
        for (int k = 1; k < 50; k++) {
            couple(couplings, k - 1, k);
        }
        Pattern pattern = finish(couplings);
        Factors factors = new IncompleteCholesky(pattern);
        assertThat(factors.factor(laplacian(pattern), 0.25)).isTrue();
        double[] v = new double[50];
        Arrays.fill(v, 0.25);
        factors.solve(v);
        assertThat(Arrays.stream(v)).allSatisfy(entry -> assertThat(entry).isCloseTo(1, within(1e-13)));
    }
}
