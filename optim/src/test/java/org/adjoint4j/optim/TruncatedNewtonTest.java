package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.SADDLE;
import static org.adjoint4j.optim.Functions.diagonal;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.adjoint4j.optim.SolverContractTest.checked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.adjoint4j.optim.Functions.RecordedWithProducts;
import org.adjoint4j.optim.TruncatedNewton.Forcing;
import org.adjoint4j.optim.TruncatedNewton.InnerSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TruncatedNewtonTest {
    private static final TruncatedNewton NEWTON = Solver.truncatedNewton();

    private static Result minimize(Solver solver, Objective f, int n) {
        return Optim.minimizer().solver(solver).gradientTolerance(1e-6).minimize(f, new double[n]);
    }

    @ParameterizedTest
    @EnumSource
    void everyCombinationConverges(InnerSolver inner) {
        for (Forcing forcing : Forcing.values()) {
            TruncatedNewton base = NEWTON.innerSolver(inner).forcing(forcing);
            for (Solver solver : List.of(base, base.noPreconditioner(), base.diagonalPreconditioner())) {
                Minimizer minimizer = Optim.minimizer().solver(solver);
                assertConvergedAt(
                        checked(minimizer, new RecordedWithProducts(ROSENBROCK), new double[8]), 1e-7, filled(8, 1));
                assertThat(checked(minimizer, SADDLE, 1, 0.01).value()).isCloseTo(-0.25, within(1e-14));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theUsersExactPreconditionerLeavesOneProduct(InnerSolver inner) {
        Solver solver =
                NEWTON.innerSolver(inner).preconditioner((x, r, z) -> Arrays.setAll(z, i -> r[i] / (i + 1) / (i + 1)));
        Result result = minimize(solver, diagonal(i -> i * i), 100);
        assertConvergedAt(result, 1e-9, filled(100, 1));
        assertThat(result.hessianProducts()).isEqualTo(1);
    }

    @Test
    void learntPreconditionersSaveProducts() {
        Objective f = diagonal(i -> Math.pow(i, 2.5));
        long plain = minimize(NEWTON.noPreconditioner(), f, 200).hessianProducts();
        assertThat(minimize(NEWTON.diagonalPreconditioner(), f, 200).hessianProducts())
                .isLessThan(plain / 2);
        assertThat(minimize(NEWTON, f, 200).hessianProducts()).isLessThan(plain / 2);
    }

    @Test
    void tighterForcingTakesFewerSteps() {
        Objective f = diagonal(i -> i);
        TruncatedNewton plain = NEWTON.noPreconditioner();
        assertThat(minimize(plain.forcing(Forcing.QUADRATIC), f, 200).iterations())
                .isLessThan(minimize(plain.forcing(Forcing.CONSTANT), f, 200).iterations());
    }

    @Test
    void differencesAGradientThatHasNoProducts() {
        Result result = checked(Optim.minimizer().solver(NEWTON), BOWL, new double[6]);
        assertThat(result.hessianProducts()).isZero();
        assertThat(result.evaluations()).isGreaterThan(2 * result.iterations());
    }

    /** At the start g = (1, 1) and H = diag(1, −1), so CG's first direction has no curvature at all. */
    @Test
    void planarStepsPassZeroCurvature() {
        Objective f = Tape.objective(
                x -> x[0].plus(x[1]).plus(x[0].pow(2).minus(x[1].pow(2)).div(2)).plus(x[1].pow(4)));
        Result result = minimize(NEWTON.innerSolver(InnerSolver.PLANAR_CG), f, 2);
        assertThat(result.history().get(1).hessianProducts()).isEqualTo(2);
        assertThat(result.converged()).isTrue();
        assertThat(result.point()[0]).isCloseTo(-1, within(1e-6));
    }

    @Test
    void refusesAPreconditionerThatIsNotPositive() {
        Solver solver = NEWTON.preconditioner((x, r, z) -> Arrays.setAll(z, i -> -r[i]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> minimize(solver, BOWL, 3))
                .withMessageContaining("positive definite");
    }
}
