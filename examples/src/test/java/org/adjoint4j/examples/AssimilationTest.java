package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssimilationTest {
    @Property(tries = 30, seed = "1")
    void theTendencyIsLorenzsFormula(@ForAll @IntRange(min = 4, max = 12) int n, @ForAll long seed) {
        double[] u = new Random(seed).doubles(n, -5, 10).toArray();
        double[] rate = new double[n];

        Lorenz96.tendency(u, rate);

        for (int i = 0; i < n; i++) {
            assertThat(rate[i]).isEqualTo((u[(i + 1) % n] - u[(i + n - 2) % n]) * u[(i + n - 1) % n] - u[i] + 8);
        }
    }

    @Test
    void aUniformStateRelaxesToTheForcing() {
        double[] state = new double[5];

        Lorenz96.advance(state, 40, 0.025);

        assertThat(state[3]).isCloseTo(8 * (1 - Math.exp(-1)), within(1e-7));
    }

    @Test
    void theGradientMatchesCentralDifferences() {
        Assimilation problem = new Assimilation(9, 4, 2, 1);
        double[] differences = new double[9];
        Arrays.setAll(differences, i -> {
            double[] ahead = problem.firstGuess();
            double[] behind = problem.firstGuess();
            ahead[i] += 1e-5;
            behind[i] -= 1e-5;
            return (problem.cost(ahead, 4) - problem.cost(behind, 4)) / 2e-5;
        });

        assertThat(Adjoint.of(x -> problem.cost(x, 4)).gradient(problem.firstGuess()))
                .containsExactly(differences, within(1e-6));
    }

    @Test
    void snapshotsGiveTheSameGradientInFarLessMemory() {
        Assimilation problem = new Assimilation(12, 10, 100, 1);
        double[] x = problem.firstGuess();
        Adjoint whole = Adjoint.of(point -> problem.cost(point, 10));
        Adjoint checkpointed = Adjoint.of(point -> problem.checkpointedCost(point, 10, 5));
        double[] gradient = new double[12];

        assertThat(checkpointed.valueAndGradient(x, gradient)).isEqualTo(problem.cost(x, 10));
        assertThat(gradient).containsExactly(whole.gradient(x), within(1e-9));
        assertThat(checkpointed.tapeReport(x).peakBytes())
                .isLessThan(whole.tapeReport(x).peakBytes() / 50);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void theMinimumIsAsLowAsTheNoiseAllows(long seed) {
        Assimilation problem = new Assimilation(40, 10, 2, seed);

        Result result = Optim.minimize(x -> problem.cost(x, 10), problem.firstGuess());

        // Twice the minimum is about χ² with a degree of freedom for each of the 200 observations: 200 ± 20.
        assertThat(result.converged()).isTrue();
        assertThat(2 * result.value()).isBetween(140.0, 260.0);
        assertThat(problem.error(result.point())).isLessThan(problem.error(problem.firstGuess()) / 2);
    }
}
