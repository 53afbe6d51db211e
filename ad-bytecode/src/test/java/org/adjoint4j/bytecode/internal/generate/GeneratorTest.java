package org.adjoint4j.bytecode.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.Derivative;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
    private static final double[] X = {0.3, 0.9, -0.4, 0.7, 0.2};

    private static Generator generatorOf(Object function, boolean vector, Class<?>... rules) {
        return new Generator(function, vector, List.of(rules), Long.MAX_VALUE);
    }

    static double cube(double a) {
        return a * a * a;
    }

    static final class CubeRule {
        private CubeRule() {}

        @Derivative(of = "cube", in = GeneratorTest.class)
        static double slope(double a) {
            return 30 * a * a; // wrong on purpose, to show whose program runs
        }
    }

    @Test
    void aProgramIsSharedAmongThoseWithTheSameRules() {
        ScalarFunction f = x -> cube(x[0]);
        Generator ruled = generatorOf(f, false, CubeRule.class);
        assertThat(generatorOf(f, false, CubeRule.class).program(false)).isSameAs(ruled.program(false));
        assertThat(ruled.withTapeLimit(100).program(false)).isSameAs(ruled.program(false));
        assertThat(Adjoint.of(f).gradient(new double[] {2})).containsExactly(12);
        assertThat(Adjoint.of(f, CubeRule.class).withTapeLimit(100).parallel().gradient(new double[] {2}))
                .containsExactly(120);
    }

    @Test
    void theSimplifierSaysWhenItStopsEarly(@TempDir Path folder) throws Exception {
        // Each round unrolls the innermost loop alone.
        String nest = IntStream.range(0, 50)
                .mapToObj("for (int i%1$d = 0; i%1$d < 1; i%1$d++) "::formatted)
                .collect(Collectors.joining());
        String source = "static double f(double[] x) { double y = x[0]; " + nest + "y *= x[1]; return y; }";
        Switched f = new Switched(Sources.compile(List.of(source), folder).get(0), Set.of(), Set.of(Pass.LOWERING));
        assertThat(f.gradient(new double[] {2, 3})).containsExactly(3, 2);
        assertThat(f.dumps).anyMatch(dump -> dump.contains("simplification stops after 48 rounds"));
    }

    static final class Cell {
        double level;
    }

    static double power(double a, int n) {
        return n == 0 ? 1 : a * power(a, n - 1);
    }

    /** Has tangents in every place that lanes have: copies, fields, calls, slices, scratch, snapshots and the tape. */
    static double[] model(double[] x) {
        int n = x.length;
        double[] u = x.clone();
        double[] next = new double[n];
        Checkpoint.loop(7, 2, u, (step, state) -> {
            for (int i = 0; i < n; i++) {
                next[i] = 0.9 * u[i] + 0.1 * Math.sin(u[(i + 1) % n] * u[i]);
            }
            System.arraycopy(next, 0, u, 0, n);
        });
        Cell[] cells = new Cell[n];
        double y = 1;
        for (int i = 1; i < n; i++) {
            y *= u[i - 1] + u[i];
        }
        for (int i = 0; i < n; i++) {
            cells[i] = new Cell();
            cells[i].level = power(u[i], i) + y;
        }
        for (int i = 0; i < n; i++) {
            u[i] = cells[i].level * cells[n - 1 - i].level;
        }
        return u;
    }

    static double objective(double[] x) {
        double[] u = model(x);
        double[] work = new double[x.length];
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                work[j] = u[i] * x[j];
            }
            sum += Math.sin(work[0] + work[x.length - 1]);
        }
        return sum;
    }

    private static double[][] directions(int count) {
        SplittableRandom random = new SplittableRandom(count);
        return Stream.generate(() -> random.doubles(X.length, -1, 1).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }

    private static double[] differenceAlong(double[] v, UnaryOperator<double[]> f) {
        double step = 1e-6;
        double[] ahead = f.apply(IntStream.range(0, X.length)
                .mapToDouble(i -> X[i] + step * v[i])
                .toArray());
        double[] behind = f.apply(IntStream.range(0, X.length)
                .mapToDouble(i -> X[i] - step * v[i])
                .toArray());
        return IntStream.range(0, ahead.length)
                .mapToDouble(i -> (ahead[i] - behind[i]) / (2 * step))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void tangentsTakeAnyNumberOfLanes(int count) {
        double[][] directions = directions(count);
        DirectionalDerivatives derivatives = new DirectionalDerivatives(directions);
        generatorOf((VectorFunction) GeneratorTest::model, true).run(derivatives, X);
        for (int d = 0; d < count; d++) {
            assertThat(derivatives.along(d))
                    .containsExactly(differenceAlong(directions[d], GeneratorTest::model), within(1e-7));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void productsTakeAnyNumberOfLanes(int count) {
        ScalarFunction f = GeneratorTest::objective;
        double[][] directions = directions(count);
        double[][] products = new double[count][X.length];
        generatorOf(f, false).run(new HessianVectorProducts(directions, products, new AtomicReference<>()), X);
        for (int d = 0; d < count; d++) {
            assertThat(products[d])
                    .containsExactly(differenceAlong(directions[d], Adjoint.of(f)::gradient), within(1e-6));
        }
    }
}
