package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.Derivative;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.TapeOverflowException;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The elements and the sparse Hessians that are found in plain code. */
class StructureTest {
    private static final int N = 12;

    private static double[] point(int n, long seed) {
        return new SplittableRandom(seed).doubles(n, -1, 1).toArray();
    }

    private static double spring(double stretch) {
        return Math.cosh(stretch);
    }

    private static double plain(double[] u) {
        double sum = 0;
        for (int i = 1; i < u.length; i++) {
            sum += spring(u[i] - u[i - 1]) - 3 * u[i];
        }
        return sum;
    }

    private static double inArrays(double[] u) {
        double[] slopes = Arrays.copyOfRange(u, 1, u.length);
        double[] sums = new double[3];
        for (int i = 0; i < slopes.length; i++) {
            slopes[i] = (slopes[i] - u[i]) / 0.1;
            sums[i % 3] += spring(0.1 * slopes[i]) / 7;
            sums[2] = Math.fma(u[i + 1], -3.0 / 7, sums[2]);
        }
        return 7 * (sums[0] + sums[1]) - -7 * sums[2];
    }

    private static double halved(double[] u, int from, int to) {
        int middle = (from + to) / 2;
        return to - from == 1 ? spring(u[to] - u[from]) - 3 * u[to] : halved(u, from, middle) + halved(u, middle, to);
    }

    private record Link(double left, double right) {
        double energy() {
            return 0.5 * (Math.exp(right - left) + Math.exp(left - right)) - 3 * right;
        }
    }

    private static double inObjects(double[] u) {
        List<Link> links = new ArrayList<>();
        for (int i = 1; i < u.length; i++) {
            links.add(new Link(u[i - 1], u[i]));
        }
        double sum = 0;
        for (Link link : links) {
            sum += link.energy();
        }
        return sum;
    }

    private static final class WithScratch implements ScalarFunction {
        private static final long serialVersionUID = 1L;
        private final double[] terms = new double[N];
        private double total;

        @Override
        public double value(double[] u) {
            total = 0;
            for (int i = 1; i < u.length; i++) {
                terms[i] = spring(u[i] - u[i - 1]) - 3 * u[i];
            }
            for (int i = 1; i < u.length; i++) {
                total += terms[i];
            }
            return total;
        }
    }

    private static double checkpointed(double[] u) {
        double[] sum = {0};
        Checkpoint.loop(u.length - 1, 2, sum, (i, state) -> state[0] += spring(u[i + 1] - u[i]) - 3 * u[i + 1]);
        return sum[0];
    }

    static Stream<Named<ScalarFunction>> chains() {
        return Stream.of(
                Named.of("plain", StructureTest::plain),
                Named.of("arrays", StructureTest::inArrays),
                Named.of("recursion", u -> halved(u, 0, u.length - 1)),
                Named.of("objects", StructureTest::inObjects),
                Named.of("scratch fields", new WithScratch()),
                Named.of("checkpoints", StructureTest::checkpointed));
    }

    @ParameterizedTest
    @MethodSource("chains")
    void findsOneChainInEverySpelling(ScalarFunction f) {
        Adjoint adjoint = Adjoint.of(f);
        ElementGradients elements = adjoint.elementGradients(Long.MAX_VALUE);
        for (int seed = 0; seed < 3; seed++) {
            double[] u = point(N, seed);
            double[] gradient = new double[N];
            assertThat(elements.evaluate(u, gradient)).isEqualTo(f.value(u));
            assertThat(gradient).containsExactly(adjoint.gradient(u), within(1e-13));
            Structure structure = elements.structure();
            assertThat(structure.elements()).isEqualTo(N - 1);
            double[] slopes = elements.toArray(new double[0]);
            for (int e = 0; e < N - 1; e++) {
                assertThat(structure.variables(e)).containsExactly(e, e + 1);
                assertThat(structure.internalVariables(e)).isDeepEqualTo(new double[][] {{1, -1}});
                assertThat(slopes[e]).isCloseTo(Math.sinh(u[e] - u[e + 1]), within(1e-13));
            }
        }
        double[] u = point(N, 9);
        SparseHessian hessian = adjoint.hessian(u);
        assertThat(hessian.nonZeros()).isEqualTo(3 * N - 2);
        assertThat(hessian.get(4, 3)).isCloseTo(-Math.cosh(u[4] - u[3]), within(1e-13));
    }

    @Test
    void aLongLinearFormIsOneInternalVariable() {
        Structure structure = Adjoint.of(x -> {
                    double dot = 0;
                    for (int i = 0; i < x.length; i++) {
                        dot += (i + 1) * x[i];
                    }
                    return Math.log1p(Math.exp(dot)) + Math.pow(dot + x[0] * x[0], 4);
                })
                .structure(new double[500]);
        assertThat(structure.elements()).isEqualTo(2);
        assertThat(structure.internalVariables(0)).hasDimensions(1, 500);
        assertThat(structure.internalVariables(1)).hasDimensions(2, 500);
        assertThat(structure.internalVariables(0)[0][99]).isCloseTo(0.2, within(1e-16));
    }

    @Test
    void saysWhenThereIsNoStructureOrNoElement() {
        Structure whole =
                Adjoint.of(x -> Math.sqrt(plain(x) + x[0] * x[0] + 100)).structure(new double[N]);
        assertThat(whole.elements()).isEqualTo(1);
        assertThat(whole.variables(0)).isEqualTo(IntStream.range(0, N).toArray());
        assertThat(whole.toString()).contains("no useful structure");
        Adjoint linear = Adjoint.of(x -> 2 * x[0] - x[1] / 3 + 0 * Math.sin(x[0]));
        assertThat(linear.structure(new double[2]).toString()).contains("linear here");
    }

    @Test
    void takesTermsThatShareTheirWorkAsOneElement() {
        Adjoint simulation = Adjoint.of(x -> {
            double state = 0;
            double misfit = 0;
            for (double control : x) {
                state = Math.sin(state + control);
                misfit += state * state;
            }
            return misfit;
        });
        assertThat(simulation.structure(point(30, 1)).elements()).isEqualTo(1);
        double[] x = point(3000, 1);
        double[] gradient = new double[x.length];
        ElementGradients elements = simulation.elementGradients(Long.MAX_VALUE);
        elements.evaluate(x, gradient);
        assertThat(elements.structure().toString()).contains("one element", "share too much");
        assertThat(gradient).containsExactly(simulation.gradient(x), within(1e-11));
    }

    @Test
    void lumpsTheTermsThatShareTheirWorkAndKeepsTheOthersApart() {
        Adjoint adjoint = Adjoint.of(x -> {
            double mean = 0;
            for (int i = 1; i < x.length; i++) {
                mean += x[i] / x.length;
            }
            double sum = plain(x);
            for (int i = 1; i < x.length; i++) {
                sum -= 2 * Math.cos(x[i] - mean * mean);
            }
            return sum;
        });
        ElementGradients elements = adjoint.elementGradients(Long.MAX_VALUE);
        double[] gradient = new double[3000];
        for (int seed = 0; seed < 2; seed++) {
            elements.evaluate(point(3000, seed), gradient);
            assertThat(gradient).containsExactly(adjoint.gradient(point(3000, seed)), within(1e-12));
        }
        assertThat(elements.structure().elements()).isEqualTo(3000);
        assertThat(elements.structure().variables(17)).containsExactly(17, 18);
        assertThat(elements.structure().variables(2999)).hasSize(2999).doesNotContain(0);
    }

    @Test
    void followsBranchesIndicesAndDataThatChange() {
        double[] weight = {1};
        Adjoint adjoint = Adjoint.of(x ->
                weight[0] * x[0] * x[(int) x[3]] + (x[0] > 0 ? Math.exp(x[1] - x[2]) : 0) + Math.floor(x[1]) * x[2]);
        ElementGradients elements = adjoint.elementGradients(Long.MAX_VALUE);
        double[] gradient = new double[4];
        elements.evaluate(new double[] {-1, 0.5, 3, 1.5}, gradient);
        Structure first = elements.structure();
        elements.evaluate(new double[] {-2, 0.6, 4, 1.2}, gradient);
        assertThat(elements.structure()).isSameAs(first);
        double[][] points = {{1, 0.5, 3, 1.5}, {1, 0.5, 3, 2.5}, {1, 1.5, 3, 2.5}, {1, 1.5, 3, 2.5}};
        for (int k = 0; k < points.length; k++) {
            weight[0] = k == 3 ? -1 : 1;
            for (int calm = 0; calm < 5; calm++) { // until the quick check is in use again
                elements.evaluate(points[k], gradient);
                assertThat(gradient).containsExactly(adjoint.gradient(points[k]), within(1e-15));
            }
            assertThat(elements.structure().elements()).isEqualTo(2);
            assertThat(elements.structure().variables(0)).containsExactly(0, k == 0 ? 1 : 2);
        }
    }

    private static int calls;

    @Test
    void evaluatesAFunctionWithEffectsOncePerCall() {
        ElementGradients elements = Adjoint.of(x -> {
                    calls++;
                    return x[0] > 0 ? x[0] * x[1] : x[1] * x[1];
                })
                .elementGradients(Long.MAX_VALUE);
        calls = 0;
        for (int k = 0; k < 12; k++) {
            elements.evaluate(new double[] {k - 6, 1}, new double[2]);
        }
        assertThat(calls).isEqualTo(12);
    }

    private static double lastArgument = Double.NaN;
    private static double cached;

    @Test
    void neverTakesACachedValueForAConstant() {
        Adjoint adjoint = Adjoint.of(x -> {
            if (x[0] != lastArgument) {
                lastArgument = x[0];
                cached = x[0] * x[0];
            }
            return cached;
        });
        assertThat(adjoint.structure(new double[] {3}).elements()).isEqualTo(1);
        assertThatThrownBy(() -> adjoint.structure(new double[] {3})).isInstanceOf(NotDifferentiableException.class);
    }

    @Test
    void goesOnAsOneElementAfterTooManyOperations() {
        Adjoint adjoint = Adjoint.of(StructureTest::plain);
        ElementGradients elements = adjoint.elementGradients(20);
        double[] x = point(100, 3);
        double[] gradient = new double[100];
        assertThatThrownBy(() -> elements.evaluate(x, gradient)).isInstanceOf(TapeOverflowException.class);
        assertThat(elements.evaluate(x, gradient)).isEqualTo(plain(x));
        assertThat(elements.toArray(new double[0])).isEqualTo(adjoint.gradient(x));
        assertThat(elements.structure().toString()).contains("more than the 20 operations");
    }

    static final class Ruled {
        static double cube(double a) {
            return Double.parseDouble(Double.toString(a * a * a));
        }

        @Derivative(of = "cube")
        static double slope(double a) {
            return 3 * a * a;
        }
    }

    @Test
    void aFunctionWithARuleIsNotLinear() {
        Adjoint adjoint = Adjoint.of(x -> Ruled.cube(x[0] - x[1]) + x[2]);
        assertThat(adjoint.structure(new double[3]).variables(0)).containsExactly(0, 1);
        assertThat(adjoint.hessian(new double[] {3, 1, 0}).get(0, 1)).isEqualTo(-12);
    }

    @Test
    void keepsTheConventionsAtKinks() {
        double[] gradient = new double[3];
        Adjoint.of(x -> Math.sqrt(x[0] * x[0] + x[1] * x[1]) + Math.max(x[2], 0))
                .elementGradients(100)
                .evaluate(new double[3], gradient);
        assertThat(gradient).containsExactly(0, 0, 0.5);
    }

    @Test
    void bandsAndArrowheadsTakeAFewProductsAtAnySize() {
        Adjoint band = Adjoint.of(x -> {
            double sum = 0;
            for (int i = 1; i + 1 < x.length; i++) {
                sum += x[i] * (2 * x[i] - x[i - 1] - x[i + 1]);
            }
            return sum;
        });
        Adjoint arrow = Adjoint.of(x -> {
            double sum = 0;
            for (double each : x) {
                sum += each * each;
            }
            return x[0] * sum;
        });
        for (int n : new int[] {50, 100_000}) {
            double[] x = point(n, 4);
            SparseHessian banded = band.hessian(x);
            assertThat(banded.products()).isEqualTo(3);
            assertThat(banded.nonZeros()).isEqualTo(3L * n - 4);
            assertThat(Arrays.copyOfRange(banded.values(), banded.rowStarts()[7], banded.rowStarts()[8]))
                    .containsExactly(-2, 4, -2);
            SparseHessian arrowhead = arrow.hessian(x);
            assertThat(arrowhead.products()).isEqualTo(2);
            assertThat(arrowhead.get(0, n - 1)).isEqualTo(2 * x[n - 1]);
            assertThat(arrowhead.get(n - 1, 0)).isEqualTo(2 * x[n - 1]);
            assertThat(arrowhead.get(n - 1, n - 1)).isEqualTo(2 * x[0]);
        }
    }

    @Test
    void refusesADenseHessianThatCannotFit() {
        assertThatThrownBy(() -> Adjoint.of(x -> Math.exp(plain(x) / 1e6)).hessian(new double[200_000]))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("not sparse", "hessianVectorProduct");
    }
}
