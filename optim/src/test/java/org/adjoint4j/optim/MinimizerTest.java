package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.adjoint4j.optim.Functions.Recorded;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class MinimizerTest {
    private final Minimizer defaults = Optim.minimizer();

    private static void assertRefused(ThrowingCallable call, String... words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
    }

    @Test
    void namesTheCauseOfABadArgument() {
        assertRefused(() -> Optim.minimize(BOWL, new double[] {0, Double.NaN}), "start[1] is NaN");
        assertRefused(() -> defaults.gradientTolerance(Double.NaN), "gradientTolerance", "NaN");
        assertRefused(() -> defaults.gradientTolerance(-1), "gradientTolerance", "-1");
        assertRefused(() -> defaults.targetValue(Double.NaN), "targetValue");
        assertRefused(() -> defaults.expectedDecrease(0), "expectedDecrease");
        assertRefused(() -> defaults.maxEvaluations(0), "maxEvaluations");
        assertRefused(() -> defaults.maxIterations(-1), "maxIterations");
        assertRefused(() -> defaults.timeLimit(Duration.ofSeconds(-1)), "timeLimit");
        assertRefused(() -> Solver.lbfgs().memory(0), "memory");
        assertRefused(() -> Solver.named("bgfs"), "bgfs", "lbfgs");
        assertRefused(() -> defaults.bounds(new double[2], new double[3]), "length 2", "length 3");
        assertRefused(() -> defaults.bounds(new double[] {2}, new double[] {1}), "lower[0] = 2.0", "upper[0] = 1.0");
        assertRefused(() -> defaults.bounds(new double[] {0}, new double[] {Double.NaN}), "upper[0] is NaN");
        assertRefused(
                () -> defaults.bounds(new double[2], new double[2]).minimize(BOWL, new double[3]),
                "length 2",
                "length 3");
    }

    @Test
    void isImmutable() {
        double[] upper = {0.5};
        Minimizer bounded = defaults.bounds(new double[1], upper);
        upper[0] = 0.1;
        assertThat(bounded.maxIterations(0).minimize(BOWL, new double[1]).iterations())
                .isZero();
        Result result = bounded.minimize(BOWL, new double[1]);
        result.point()[0] = 9;
        assertConvergedAt(result, 0, 0.5);
        assertConvergedAt(defaults.minimize(BOWL, new double[1]), 1e-9, 1);
    }

    @Test
    void takesTheFirstStepFromTheExpectedDecrease() {
        Recorded f = new Recorded(Functions.ofOne(a -> a * a, a -> 2 * a));
        defaults.expectedDecrease(3).minimize(f, new double[] {5});
        assertThat(f.points.get(1)[0]).isCloseTo(5 - 2 * 3 / 100.0 * 10, within(1e-14));
    }

    @Test
    void solvesALongChainByDefault() {
        assertConvergedAt(Optim.minimize(ROSENBROCK, new double[1000]), 1e-7, filled(1000, 1));
    }

    @Test
    void acceptsAnyMemoryAndTimeLimit() {
        Minimizer lavish =
                defaults.solver(Solver.lbfgs().memory(Integer.MAX_VALUE)).timeLimit(Duration.ofSeconds(Long.MAX_VALUE));
        assertConvergedAt(lavish.minimize(ROSENBROCK, new double[2]), 1e-7, 1, 1);
    }

    @Test
    void reportsForPeople() {
        Result result = defaults.solver(Solver.lbfgs()).gradientTolerance(1e-9).minimize(BOWL, new double[8]);
        assertThat(result.toString())
                .startsWith("CONVERGED: the largest entry of the gradient is ")
                .contains(
                        "tolerance 1.0e-09", "lbfgs", "2.000000000", "8 in all", result.evaluations() + " evaluations");
    }

    @Test
    void thinsAVeryLongHistory() {
        History history = new History();
        for (int k = 0; k <= 250_001; k++) {
            history.add(new Progress(k, -k, 1, k, 0));
        }
        assertThat(history.rows().stream().mapToLong(Progress::iteration).toArray())
                .hasSize(62_502)
                .startsWith(0, 4, 8)
                .endsWith(249_996, 250_000, 250_001);
    }
}
