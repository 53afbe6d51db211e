package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.affine;
import static org.adjoint4j.optim.Functions.diagonal;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
    private static DoubleVar sum(int terms, IntFunction<DoubleVar> term) {
        DoubleVar sum = DoubleVar.constant(0);
        for (int k = 0; k < terms; k++) {
            sum = sum.plus(term.apply(k));
        }
        return sum;
    }

    @Test
    void staysWithLbfgsOnAnEasyProblem() {
        Result result = Optim.minimize(diagonal(i -> i), new double[2000]);
        assertConvergedAt(result, 1e-8, filled(2000, 1));
        assertThat(result.solver()).isEqualTo("auto: lbfgs");
        assertThat(result.evaluations() + result.hessianProducts()).isLessThan(300);
    }

    @Test
    void fitsParametersWhoseUnitsDifferByTenOrders() {
        Objective arrhenius = Tape.objective(b -> sum(20, k -> {
            double rt = 8.314 * (300 + 5 * k);
            return b[0].times(b[1].div(-rt).exp())
                    .minus(2e14 * Math.exp(-9e4 / rt))
                    .pow(2);
        }));
        Result result = Optim.minimize(arrhenius, new double[] {1e12, 7e4});
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(result.point()[0]).isCloseTo(2e14, within(2e7));
        assertThat(result.point()[1]).isCloseTo(9e4, within(1e-2));
    }

    @Test
    void turnsToNewtonOnAPolynomialInRawPowers() {
        double[] truth = {3, -0.2, 4e-3, -2e-5, 4e-8, -3e-11};
        Objective misfit = Tape.objective(b -> sum(
                30,
                k -> sum(6, j -> b[j].minus(truth[j]).times(Math.pow(17.0 * k, j)))
                        .pow(2)));
        Result result = Optim.minimize(misfit, new double[6]);
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(result.solver()).startsWith("auto: lbfgs, then trust-exact");
        for (int j = 0; j < 6; j++) {
            assertThat(result.point()[j] / truth[j]).isCloseTo(1, within(1e-6));
        }
    }

    @Test
    void keepsNewtonToASmallShareWhereItIsOfNoUse() {
        Result auto = Optim.minimize(ROSENBROCK, new double[150]);
        Result lbfgs = Optim.minimizer().solver(Solver.lbfgs()).minimize(ROSENBROCK, new double[150]);
        assertConvergedAt(auto, 1e-7, filled(150, 1));
        assertThat(auto.evaluations()).isLessThan(3 * lbfgs.evaluations());
    }

    @Test
    void leavesASaddleAmongManyVariables() {
        Objective f =
                Tape.objective(x -> sum(x.length - 1, i -> x[i + 1].minus(1).pow(2))
                        .plus(x[0].pow(4))
                        .minus(x[0].pow(2)));
        assertThat(Optim.minimize(f, new double[3000]).value()).isCloseTo(-0.25, within(1e-12));
    }

    @Test
    void endsOnClassesThatAPlaneSeparates() {
        Objective loss = Tape.objective(w -> sum(
                4, k -> w[0].times(k + 1).plus(w[1]).unaryMinus().exp().plus(1).log()));
        Result result = Optim.minimize(loss, new double[2]);
        assertThat(result.value()).isZero();
        assertThat(result.evaluations() + result.hessianProducts()).isLessThan(2000);
    }

    @Test
    void endsAtASingularMinimum() {
        Objective quartic = Tape.objective(x -> sum(
                        x.length - 2,
                        i -> x[i].plus(x[i + 1]).plus(x[x.length - 1]).pow(4))
                .plus(x[0].minus(x[1]).pow(2)));
        double[] start = new double[40];
        Arrays.setAll(start, i -> i % 2 == 0 ? 1 : -1);
        Result result = Optim.minimize(quartic, start);
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(result.value()).isLessThan(1e-16);
        assertThat(result.evaluations() + result.hessianProducts()).isLessThan(5000);
    }

    /** Near the minimum each term rounds to exactly 0, while the gradient still shows the way. */
    @Test
    void convergesWhereFHasCancelledToAConstant() {
        Objective arrow = Tape.objective(x -> sum(
                x.length - 1,
                i -> x[i].pow(2)
                        .plus(x[x.length - 1].pow(2))
                        .pow(2)
                        .minus(x[i].times(4))
                        .plus(3)));
        double[] solution = filled(1000, 1);
        solution[999] = 0;
        assertConvergedAt(Optim.minimize(arrow, filled(1000, 1)), 1e-9, solution);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-14, 1e14})
    void endsAtTheSamePointOnAnyMultipleOfF(double scale) {
        for (int n : new int[] {2, 60, 300}) {
            assertConvergedAt(Optim.minimize(affine(scale, 0, ROSENBROCK), new double[n]), 1e-8, filled(n, 1));
        }
    }
}
