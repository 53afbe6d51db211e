package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {
    private static final SplittableRandom RANDOM = new SplittableRandom(4);
    private static final double[][] ROWS = Stream.generate(
                    () -> RANDOM.doubles(37, -1, 1).toArray())
            .limit(4001)
            .toArray(double[][]::new);

    private int calls;

    private static double regression(double[] w, double[][] rows) {
        double loss = 0;
        for (double[] row : rows) {
            double z = 0;
            for (int j = 0; j < w.length; j++) {
                z += w[j] * row[j];
            }
            loss += z > 0 ? Math.log1p(Math.exp(-z)) : w[0] * z * z;
        }
        return loss;
    }

    private static double chain(double[] x) {
        double energy = 0;
        for (int i = 1; i < x.length - 1; i++) {
            double bend = x[i - 1] - 2 * x[i] + x[i + 1];
            energy += Math.sqrt(1 + bend * bend) / i;
        }
        return energy;
    }

    private static String planAfterChecking(ScalarFunction f, int n) {
        double[] x = new SplittableRandom(n).doubles(n, -1, 1).toArray();
        Adjoint parallel = Adjoint.of(f).parallel();
        double[] gradient = new double[n];
        double value = parallel.valueAndGradient(x, gradient);

        assertThat(value).isCloseTo(f.value(x), withinPercentage(1e-10));
        Differences.assertClose(gradient, Adjoint.of(f).gradient(x), 1e-12);
        for (int run = 0; run < 5; run++) {
            double[] again = new double[n];
            assertThat(parallel.valueAndGradient(x, again)).isEqualTo(value);
            assertThat(again).isEqualTo(gradient);
        }
        return parallel.parallelPlan();
    }

    @Test
    void independentTermsGoToThreads() {
        assertThat(planAfterChecking(w -> regression(w, ROWS), 37)).containsPattern("ParallelTest.java:\\d+: threads");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 6, 7, 258, 259, 1030})
    void aStencilRunsOnVectorsWhateverIsLeftOver(int n) {
        String plan = planAfterChecking(ParallelTest::chain, n);
        assumeTrue(ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent(), "needs the Vector API");
        assertThat(plan).endsWith("; vectors");
    }

    @Test
    void aRecurrenceStaysInSequenceAndSaysWhy() {
        assertThat(planAfterChecking(
                        x -> {
                            double level = 0;
                            for (double value : x) {
                                level = 0.5 * level + value * value;
                            }
                            return level;
                        },
                        100_000))
                .contains("no threads, since each round needs `level` from the one before");
        assertThat(planAfterChecking(
                        x -> {
                            double[] u = x.clone();
                            for (int i = 1; i < u.length; i++) {
                                u[i] = Math.sin(u[i - 1] + u[i]);
                            }
                            return u[u.length - 1];
                        },
                        100_000))
                .contains("writes an element that another round may use");
    }

    @Test
    void arraysThatTurnOutToBeOneStayInSequence() {
        planAfterChecking(
                x -> {
                    double[] from = x.clone();
                    double[] to = x.length % 2 == 0 ? from : new double[x.length];
                    for (int i = 1; i < x.length; i++) {
                        to[i] = Math.sqrt(1 + from[i - 1] * x[i] * from[i - 1] * x[i]);
                    }
                    return chain(to);
                },
                60_000);
    }

    @Test
    void aSideEffectStillHappensOnce() {
        Adjoint counted = Adjoint.of(w -> ++calls * regression(w, ROWS)).parallel();
        counted.gradient(ROWS[0]);
        assertThat(calls).isEqualTo(1);
        assertThat(counted.parallelPlan()).contains("side effects");
    }

    @Test
    void anExceptionIsTheFunctionsOwn() {
        double[][] ragged = ROWS.clone();
        ragged[3000] = new double[9];
        ragged[3900] = null;
        Adjoint adjoint = Adjoint.of(w -> regression(w, ragged)).parallel();

        Throwable thrown = catchThrowable(() -> adjoint.gradient(ROWS[0]));

        assertThat(thrown)
                .isExactlyInstanceOf(ArrayIndexOutOfBoundsException.class)
                .hasMessageContaining("Index 9");
        assertThat(thrown.getStackTrace()[0].getMethodName()).isEqualTo("regression");
        ragged[3000] = ROWS[3000];
        ragged[3900] = ROWS[3900];
        assertThat(adjoint.gradient(ROWS[0]))
                .isEqualTo(Adjoint.of(w -> regression(w, ROWS)).parallel().gradient(ROWS[0]));
    }

    @Test
    void kinksKeepTheirConvention() {
        Adjoint norms = Adjoint.of(x -> {
                    double sum = 0;
                    for (double value : x) {
                        sum += Math.sqrt(value * value) + 2 * value;
                    }
                    return sum;
                })
                .parallel();
        assertThat(norms.gradient(new double[20])).containsOnly(2);
    }
}
