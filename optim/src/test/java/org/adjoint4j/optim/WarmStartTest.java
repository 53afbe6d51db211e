package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.ResumeTest.SELDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.adjoint4j.Objective;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarmStartTest {
    private static final Minimizer LBFGS = Optim.minimizer().solver(Solver.lbfgs());

    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        file = folder.resolve("memory.state");
    }

    /** A smooth field under observations of very unequal weight. Each cycle has new ones, and the same Hessian. */
    private static Objective cycle(int number) {
        return Functions.of((x, g) -> {
            double f = 0;
            for (int i = 0; i < x.length; i++) {
                double weight = Math.pow(10, 4.0 * (i * 37 % x.length) / x.length);
                double miss = x[i] - Math.sin(0.1 * i + number);
                double rise = i == 0 ? 0 : x[i] - x[i - 1];
                f += 0.5 * (weight * miss * miss + rise * rise);
                g[i] = weight * miss + rise;
                g[Math.max(0, i - 1)] -= rise;
            }
            return f;
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"lbfgs", "m1qn3.b2"})
    void laterCyclesCostLess(String name) {
        Minimizer cold = Optim.minimizer().solver(Solver.named(name)).gradientTolerance(1e-6);
        Minimizer warm = cold.warmStart(file).saveTo(file, SELDOM);
        ResumeTest.assertSame(warm.minimize(cycle(0), new double[200]), cold.minimize(cycle(0), new double[200]));
        for (int number = 1; number < 4; number++) {
            Result expected = cold.minimize(cycle(number), new double[200]);
            Result result = warm.minimize(cycle(number), new double[200]);
            assertThat(result.point()).containsExactly(expected.point(), within(1e-5));
            assertThat(result.evaluations()).isLessThan(expected.evaluations() * 2 / 3);
        }
    }

    /** In one variable any pair holds the whole Hessian, so the first step is Newton's. */
    @ParameterizedTest
    @MethodSource("org.adjoint4j.optim.ResumeTest#family")
    void theFirstStepUsesTheSavedCurvatureWhicheverSolverSavedIt(Solver solver) {
        Objective first = Functions.ofOne(x -> 7e80 * Math.pow(x - 50, 2), x -> 14e80 * (x - 50));
        Objective second = Functions.ofOne(x -> 7e80 * Math.pow(x - 3e7, 2), x -> 14e80 * (x - 3e7));
        LBFGS.saveTo(file, SELDOM).minimize(first, new double[1]);
        Result result = LBFGS.solver(solver).warmStart(file).maxIterations(1).minimize(second, new double[1]);
        assertThat(result.evaluations()).isEqualTo(2);
        assertThat(result.point()[0]).isCloseTo(3e7, within(1e-3));
    }

    @Test
    void aRunThatEndedInAFailedSearchStillHandsOnItsMemory() {
        Result stalled = LBFGS.gradientTolerance(0).saveTo(file, SELDOM).minimize(cycle(0), new double[200]);
        assertThat(stalled.status()).isEqualTo(Status.STALLED);
        Minimizer cold = LBFGS.gradientTolerance(1e-6);
        assertThat(cold.warmStart(file).minimize(cycle(1), new double[200]).evaluations())
                .isLessThan(cold.minimize(cycle(1), new double[200]).evaluations());
    }

    @Test
    void aMisleadingMemoryBoundsAndASmallerMemoryDoNoHarm() {
        LBFGS.saveTo(file, SELDOM).minimize(Functions.affine(1e9, 0, cycle(0)), new double[20]);
        double[] expected = new double[20];
        Arrays.setAll(expected, i -> i + 1);
        Result result = LBFGS.solver(Solver.lbfgs().memory(2))
                .bounds(filled(20, -1), filled(20, 30))
                .warmStart(file)
                .minimize(Functions.BOWL, new double[20]);
        assertThat(result.point()).containsExactly(expected, within(1e-7));
    }

    @Test
    void bothRunsNeedLbfgsAndTheSameSpace() {
        Optim.minimizer().saveTo(file, SELDOM).minimize(cycle(0), new double[5]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Optim.minimizer().warmStart(file).minimize(cycle(1), new double[5]))
                .withMessageContainingAll("auto cannot take a warm start", "Solver.lbfgs()");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.warmStart(file).minimize(cycle(1), new double[5]))
                .withMessageContaining("another solver: auto");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.warmStart(file).minimize(cycle(1), new double[6]))
                .withMessageContaining("another n");

        Path plain = file.resolveSibling("plain");
        LBFGS.saveTo(plain, SELDOM).minimize(cycle(0), new double[5]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.innerProduct(InnerProduct.diagonal(filled(5, 2)))
                        .warmStart(plain)
                        .minimize(cycle(1), new double[5]))
                .withMessageContaining("without an inner product");
    }

    @ParameterizedTest
    @MethodSource("org.adjoint4j.optim.ResumeTest#family")
    void aResultGivesTheSameRunAsItsFileAsOftenAsItIsUsed(Solver solver) {
        Minimizer cold = LBFGS.solver(solver).gradientTolerance(1e-6).maxEvaluations(300);
        cold.saveTo(file, SELDOM).minimize(cycle(0), new double[200]);
        Result expected = cold.warmStart(file).minimize(cycle(1), new double[200]);
        assertThat(expected.point())
                .isNotEqualTo(cold.minimize(cycle(1), new double[200]).point());

        Result first = cold.minimize(cycle(0), new double[200]);
        Minimizer warm = cold.warmStart(file.resolveSibling("replaced")).warmStart(first);
        ResumeTest.assertSame(warm.minimize(cycle(1), new double[200]), expected);
        ResumeTest.assertSame(warm.minimize(cycle(1), new double[200]), expected);
    }

    @Test
    void aResultThatCannotServeSaysWhy() {
        Result small = LBFGS.minimize(cycle(0), new double[5]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.warmStart(small).minimize(cycle(1), new double[6]))
                .withMessageContaining("the earlier result is for another n");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.innerProduct(InnerProduct.diagonal(filled(5, 2)))
                        .warmStart(small)
                        .minimize(cycle(1), new double[5]))
                .withMessageContaining("without an inner product");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Optim.minimizer().warmStart(small).minimize(cycle(1), new double[5]))
                .withMessageContaining("auto cannot take a warm start");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.warmStart(Optim.minimize(cycle(0), new double[5])))
                .withMessageContainingAll("is of auto", "lbfgs");

        Result large = LBFGS.maxIterations(12).minimize(Functions.diagonal(i -> i), new double[210_000]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.warmStart(large))
                .withMessageContainingAll("too large to keep", "saveTo");
    }
}
