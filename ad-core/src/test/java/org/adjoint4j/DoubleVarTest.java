package org.adjoint4j;

import static org.adjoint4j.DoubleVar.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DoubleVarTest {
    private static final int N = 4;

    @Test
    void comparesAsTheOperatorsDo() {
        double[] values = {Double.NEGATIVE_INFINITY, -1, -0.0, 0.0, 2, Double.NaN};
        for (double a : values) {
            for (double b : values) {
                DoubleVar u = constant(a);
                DoubleVar v = constant(b);
                assertThat(List.of(u.lessThan(v), u.lessThan(b))).containsOnly(a < b);
                assertThat(List.of(u.lessThanOrEqualTo(v), u.lessThanOrEqualTo(b)))
                        .containsOnly(a <= b);
                assertThat(List.of(u.greaterThan(v), u.greaterThan(b))).containsOnly(a > b);
                assertThat(List.of(u.greaterThanOrEqualTo(v), u.greaterThanOrEqualTo(b)))
                        .containsOnly(a >= b);
                assertThat(List.of(u.equalTo(v), u.equalTo(b))).containsOnly(a == b);
                assertThat(List.of(u.compareTo(v), u.compareTo(b))).containsOnly(Double.compare(a + 0.0, b + 0.0));
            }
        }
    }

    @Test
    void namesBadArguments() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DoubleVar.dot(new DoubleVar[] {constant(1)}, new double[2]))
                .withMessage("b has length 2, but a has length 1");
        assertThatIllegalArgumentException().isThrownBy(() -> constant(1).clamp(3, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> constant(1).clamp(Double.NaN, 2));
    }

    @Property(tries = 100, seed = "1")
    void sumsAndDotProductsEqualTheirLoops(@ForAll long seed, @ForAll @IntRange(max = 300) int length) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] left = random.ints(length, 0, N + 2).toArray();
        int[] right = random.ints(length, 0, N + 2).toArray();
        double[] data = random.doubles(length, -1, 1).toArray();
        DoubleVar[] constants =
                Arrays.stream(data).mapToObj(DoubleVar::constant).toArray(DoubleVar[]::new);
        DoubleVar[] ones = new DoubleVar[length];
        Arrays.fill(ones, constant(1));
        assertAlike(x -> DoubleVar.sum(pick(x, left)), x -> loop(pick(x, left), ones), random);
        assertAlike(x -> DoubleVar.dot(pick(x, left), data), x -> loop(pick(x, left), constants), random);
        assertAlike(
                x -> DoubleVar.dot(pick(x, left), pick(x, right)), x -> loop(pick(x, left), pick(x, right)), random);
    }

    @Test
    void aSumLongerThanAChunkIsOneEntry() {
        double[] x = new SplittableRandom(1).doubles(100_001).toArray();
        TapedObjective f = Tape.objective(v -> DoubleVar.dot(v, v));
        assertThat(f.gradient(x)).isEqualTo(Arrays.stream(x).map(a -> 2 * a).toArray());
        assertThat(f.tapeReport(x).shadowBytes()).isEqualTo(Double.BYTES * (x.length + 1L));
    }

    @Property(tries = 300, seed = "2")
    void randomExpressionsMatchDifferences(@ForAll long seed) {
        Objective f = Tape.objective(x -> randomExpression(x, seed));
        SplittableRandom random = new SplittableRandom(~seed);
        double[] x = random.doubles(N, -1, 1).toArray();
        double[] u = random.doubles(N, -1, 1).toArray();
        double[] v = random.doubles(N, -1, 1).toArray();
        assertThat(f.valueAndGradient(x, new double[N])).isEqualTo(f.value(x));
        Objective differences = FiniteDifferences.central(f::value);
        assertThat(f.gradient(x)).containsExactly(differences.gradient(x), within(1e-7));
        assertThat(product(f, x, v)).containsExactly(product(differences, x, v), within(1e-4));
        assertThat(dot(u, product(f, x, v))).isCloseTo(dot(v, product(f, x, u)), within(1e-11));
    }

    /** Builds a smooth function whose intermediate results are shared, and some of them constant. */
    private static DoubleVar randomExpression(DoubleVar[] x, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<DoubleVar> pool = new ArrayList<>(List.of(x));
        pool.add(constant(0.7));
        for (int i = 0; i < 25; i++) {
            DoubleVar a = pool.get(random.nextInt(pool.size()));
            DoubleVar b = pool.get(random.nextInt(pool.size()));
            pool.add(
                    switch (random.nextInt(10)) {
                        case 0 -> a.plus(b);
                        case 1 -> a.minus(b);
                        case 2 -> a.times(b).tanh();
                        case 3 -> a.div(b.cos().plus(3));
                        case 4 -> a.sin();
                        case 5 -> a.hypot(1).log();
                        case 6 -> a.fma(b, x[0]).atan();
                        case 7 -> a.unaryMinus().minus(0.2);
                        case 8 -> a.sin().plus(2).pow(b.cos()).times(0.3);
                        default -> a.atan2(b.pow(2).plus(1));
                    });
        }
        return DoubleVar.sum(pool.toArray(DoubleVar[]::new));
    }

    /** Compares the squares, so that the tangents of the results count too. */
    private static void assertAlike(
            Function<DoubleVar[], DoubleVar> whole,
            Function<DoubleVar[], DoubleVar> spelledOut,
            SplittableRandom random) {
        Objective actual = Tape.objective(whole.andThen(y -> y.pow(2)));
        Objective expected = Tape.objective(spelledOut.andThen(y -> y.pow(2)));
        double[] x = random.doubles(N, -1, 1).toArray();
        double[] v = random.doubles(N, -1, 1).toArray();
        assertThat(actual.value(x)).isEqualTo(expected.value(x));
        assertThat(actual.gradient(x)).containsExactly(expected.gradient(x), within(1e-8));
        assertThat(product(actual, x, v)).containsExactly(product(expected, x, v), within(1e-8));
    }

    private static DoubleVar[] pick(DoubleVar[] x, int[] indices) {
        return Arrays.stream(indices)
                .mapToObj(i -> i < N ? x[i] : constant(0.1 * i))
                .toArray(DoubleVar[]::new);
    }

    private static DoubleVar loop(DoubleVar[] a, DoubleVar[] b) {
        DoubleVar sum = constant(0);
        for (int i = 0; i < a.length; i++) {
            sum = sum.plus(a[i].times(b[i]));
        }
        return sum;
    }

    private static double[] product(Objective f, double[] x, double[] v) {
        double[] product = new double[x.length];
        f.hessianVectorProduct(x, v, product);
        return product;
    }

    private static double dot(double[] u, double[] v) {
        double sum = 0;
        for (int i = 0; i < u.length; i++) {
            sum += u[i] * v[i];
        }
        return sum;
    }
}
