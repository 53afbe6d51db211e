package org.adjoint4j.benchmarks.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds each workload to a case whose value is known from its formula. */
class WorkloadTest {
    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-12 * Math.max(1, Math.abs(expected))));
    }

    @ParameterizedTest
    @EnumSource
    void isFiniteRepeatableAndLeavesItsPointAlone(Workload workload) {
        Problem problem = workload.problem();

        double value = problem.function().value(problem.point());

        assertThat(value).isFinite().isNotZero().isEqualTo(problem.function().value(problem.point()));
        assertThat(problem.point())
                .isEqualTo(Workload.named(workload.toString()).problem().point());
    }

    @Test
    void anUnknownNameIsToldTheKnownOnes() {
        assertThatThrownBy(() -> Workload.named("gm")).hasMessageContainingAll("'gm'", "gmm", "det-minors");
    }

    @Test
    void sums() {
        assertClose(Loops.loops(new double[] {3, 4}, 2), 8 * 25);
        assertClose(Rosenbrock.rosenbrock(new double[] {-1.2, 1, 1}), 24.2);
        assertClose(LogSumExp.of(new double[] {1000, 1000 + Math.log(3)}), 1000 + Math.log(4));
        assertClose(
                Logistic.loss(new double[] {2, 0}, new double[][] {{1, 5}}, new double[] {-1}),
                Math.log(1 + Math.exp(2)) + 2);
        // 1 + 2t + 3t² is 2, 1 and 6 where sign(t) is −1, 0 and 1.
        assertClose(PolynomialFit.squaredError(new double[] {1, 2, 3}, 3), (9 + 1 + 25) / 2.0);
    }

    @Property(tries = 50, seed = "1")
    void bothDeterminantsAgree(@ForAll @IntRange(min = 1, max = 6) int n, @ForAll long seed) {
        double[] matrix = new Samples(seed).uniform(n * n, -1, 1);

        assertClose(LuDeterminant.determinant(matrix, n), MinorsDeterminant.determinant(matrix, n));
    }

    @Test
    void determinantOfAVandermondeMatrix() {
        assertClose(LuDeterminant.determinant(new double[] {1, 2, 4, 1, 3, 9, 1, 7, 49}, 3), 1 * 5 * 4);
    }

    @Test
    void rungeKuttaIsExactForAQuartic() {
        assertClose(RungeKutta.lastComponent(new double[] {1, 2, 3, 5}, 3), 30 * 16 / 24.0);
    }

    @Test
    void aMixtureOfTwoEqualGaussians() {
        GaussianMixture mixture = new GaussianMixture(new double[][] {{2, 3}}, 2, 0, Math.sqrt(2));
        double q = Math.log(2);

        double value = mixture.logPosterior(new double[] {0.3, -1, 1, 1, 1, 1, q, 0, q, 0, 3, 3});

        // Q = [[2, 0], [3, 1]] takes x − mu = (1, 2) to (2, 5), and Γ₂(3/2) = π/2.
        double likelihood = q - 29 / 2.0 - Math.log(2 * Math.PI);
        assertClose(value, likelihood + 2 * (-14 - Math.log(Math.PI / 2)));
    }

    @Test
    void oneStepOfOneLstmCell() {
        Lstm lstm = new Lstm(new double[][] {{0.5}, {2}}, new double[][] {{1}, {1}});
        double log3 = Math.log(3);

        // The gates come to σ(0) = 1/2, σ(log 3) = 3/4, σ(−log 3) = 1/4 and tanh(log 3) = 4/5.
        double loss = lstm.loss(new double[] {1, 2, 3, 4, -2, log3 - 1, -log3 - 6, log3 - 2, 2, 4, 1});

        double y = Math.tanh(2 * 0.5 + 0.75 * 0.8) + 1;
        assertClose(loss, Math.log(2 + Math.exp(y)) - y);
    }

    @Test
    void aUniformLorenzStateRelaxesToTheForcing() {
        double[] state = new double[6];
        Arrays.fill(state, 9);

        double misfit = new Lorenz96(new double[1][6]).misfit(state);

        assertThat(misfit).isCloseTo(3 * Math.pow(8 + Math.exp(-0.1), 2), within(1e-8));
    }

    @Test
    void theAreaOfAPlane() {
        double[][] plane = {{0, 1, 2, 3}, {2, 0, 0, 5}, {4, 0, 0, 7}, {6, 7, 8, 9}};

        assertClose(new MinimalSurface(plane).area(new double[] {3, 4, 5, 6}), Math.sqrt(1 + 9 + 36));
    }
}
