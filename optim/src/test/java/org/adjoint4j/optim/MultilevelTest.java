package org.adjoint4j.optim;

import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.adjoint4j.optim.SolverContractTest.checked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.adjoint4j.Objective;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class MultilevelTest {
    static final List<Multilevel> METHODS = List.of(Multilevel.mgOpt(), Multilevel.trustRegion());

    /** ∫ u'²/2 − 2u, pinned at 0 and 1. Its minimum x(1 − x) is exact at the nodes. */
    private static final Objective STRING = Functions.of((u, g) -> {
        double h = 1.0 / (u.length + 1);
        double energy = 0;
        for (int i = 0; i < u.length; i++) {
            double pull = (2 * u[i] - (i > 0 ? u[i - 1] : 0) - (i + 1 < u.length ? u[i + 1] : 0)) / h;
            g[i] = pull - 2 * h;
            energy += u[i] * (0.5 * pull - 2 * h);
        }
        return energy;
    });

    private static double[] parabola(int n) {
        double[] u = new double[n];
        Arrays.setAll(u, i -> (i + 1.0) * (n - i) / (n + 1) / (n + 1));
        return u;
    }

    private static Minimizer onLines(Multilevel method, int finest, IntFunction<Objective> level) {
        Multilevel solver = method;
        for (int n = finest; n > 3; n /= 2) {
            solver = solver.coarser(level.apply(n / 2), Transfer.interior(n));
        }
        return Optim.minimizer().solver(solver);
    }

    /** ∫ |∇u|²/2 + cosh(u − xy) − ∇u·∇(xy) with a free edge, whose minimum is xy. */
    private static double membrane(double[] u) {
        int side = (int) Math.sqrt(u.length);
        double h = 1.0 / (side - 1);
        double energy = 0;
        for (int i = 0; i < side; i++) {
            for (int j = 0; j < side; j++) {
                double here = u[i * side + j];
                double rowWeight = i == 0 || i == side - 1 ? 0.5 : 1;
                double columnWeight = j == 0 || j == side - 1 ? 0.5 : 1;
                energy += rowWeight * columnWeight * h * h * Math.cosh(here - i * j * h * h);
                energy += i == 0 ? 0 : 0.5 * columnWeight * Math.pow(here - u[(i - 1) * side + j] - j * h * h, 2);
                energy += j == 0 ? 0 : 0.5 * rowWeight * Math.pow(here - u[i * side + j - 1] - i * h * h, 2);
            }
        }
        return energy;
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void theWorkDoesNotGrowWithTheGrid(Multilevel method) {
        for (int n : new int[] {63, 4095}) {
            Result result = checked(onLines(method, n, size -> STRING), STRING, new double[n]);
            assertConvergedAt(result, 1e-8, parabola(n));
            assertThat(result.evaluations()).isLessThan(100);
        }
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void solvesOnAGridWithAFreeEdge(Multilevel method) {
        Objective f = Adjoint.of(MultilevelTest::membrane);
        Multilevel solver = method;
        for (int side = 65; side > 3; side = side / 2 + 1) {
            solver = solver.coarser(f, Transfer.withEdge(side, side));
        }
        // A coarse solution that is exact would end the run before any cycle.
        Objective shifted = Adjoint.of(u -> membrane(u) + 1e-3 * (u[700] - u[3000]));
        Result result = Optim.minimizer().solver(solver).minimize(shifted, new double[65 * 65]);
        assertConvergedAt(
                result, 1e-7, Optim.minimize(shifted, new double[65 * 65]).point());
        assertThat(result.point()[65 * 65 - 1]).isCloseTo(1, within(1e-2));
        assertThat(result.evaluations() + result.hessianProducts()).isLessThan(150);
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void poorCoarseLevelsCostWorkButNotTheResult(Multilevel method) {
        List<Objective> poor = List.of(
                Functions.affine(3, 7, STRING), Functions.affine(-1, 0, STRING), Functions.of((u, g) -> Double.NaN));
        for (Objective coarse : poor) {
            assertConvergedAt(checked(onLines(method, 15, size -> coarse), STRING, new double[15]), 1e-8, parabola(15));
        }
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void keepsToLimitsAndIgnoresTheScaleOfF(Multilevel method) {
        Result limited = checked(onLines(method, 31, size -> STRING).maxEvaluations(7), STRING, new double[31]);
        assertThat(limited.status()).isEqualTo(Status.EVALUATION_LIMIT);
        assertThat(limited.evaluations()).isEqualTo(7);
        Objective tiny = Functions.affine(1e-200, 0, STRING);
        Result result = checked(onLines(method, 255, size -> tiny), tiny, new double[255]);
        assertConvergedAt(result, 1e-8, parabola(255));
        assertThat(result.evaluations()).isLessThan(100);
    }

    @Test
    void readyTransfersInterpolateLinearly() {
        double[] fine = new double[15];
        Transfer.interior(3, 5).prolong(new double[] {4, 8}, fine);
        assertThat(fine).containsExactly(1, 2, 3, 4, 2, 2, 4, 6, 8, 4, 1, 2, 3, 4, 2);
        Transfer.interior(3, 5).prolongPoint(new double[] {4, 8}, fine);
        assertThat(fine).containsExactly(2, 4, 6, 8, 10, 2, 4, 6, 8, 10, 2, 4, 6, 8, 10);
        double[] coarse = new double[3];
        Transfer.withEdge(5).restrictGradient(new double[] {1, 2, 3, 4, 5}, coarse);
        assertThat(coarse).containsExactly(2, 6, 7);
        Transfer.withEdge(5).restrictPoint(new double[] {1, 2, 3, 4, 5}, coarse);
        assertThat(coarse).containsExactly(1, 3, 5);
    }

    @Test
    void refusesLevelsThatDoNotFit() {
        Multilevel two = Multilevel.mgOpt().coarser(STRING, Transfer.interior(15));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Transfer.interior(7, 8))
                .withMessageContaining("odd");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> two.coarser(STRING, Transfer.interior(9)))
                .withMessageContainingAll("9 fine variables", "has 7");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Optim.minimizer().solver(two).minimize(STRING, new double[16]))
                .withMessageContaining("the start has 16");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Optim.minimizer().solver(Multilevel.mgOpt()))
                .withMessageContaining("needs a coarser level");
    }

    @Test
    void refusesARestrictionThatIsNoTranspose() {
        Transfer averaging = new Transfer() {
            @Override
            public int fineSize() {
                return 2;
            }

            @Override
            public int coarseSize() {
                return 1;
            }

            @Override
            public void prolong(double[] coarse, double[] fine) {
                Arrays.fill(fine, coarse[0]);
            }

            @Override
            public void restrictGradient(double[] fine, double[] coarse) {
                restrictPoint(fine, coarse);
            }

            @Override
            public void restrictPoint(double[] fine, double[] coarse) {
                coarse[0] = (fine[0] + fine[1]) / 2;
            }
        };
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Multilevel.mgOpt().coarser(STRING, averaging))
                .withMessageContaining("transpose");
    }
}
