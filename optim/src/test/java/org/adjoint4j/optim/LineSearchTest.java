package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.SADDLE;
import static org.adjoint4j.optim.Functions.affine;
import static org.adjoint4j.optim.Functions.diagonal;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.Functions.ofOne;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.adjoint4j.optim.SolverContractTest.checked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LineSearchTest {
    static Stream<LineSearch> searches() {
        return Stream.of(
                LineSearch.armijo(),
                LineSearch.nonmonotone(5),
                LineSearch.weakWolfe(1e-4, 0.9),
                LineSearch.strongWolfe(1e-4, 0.1),
                LineSearch.approximateWolfe(),
                LineSearch.curvilinear());
    }

    @ParameterizedTest
    @MethodSource("searches")
    void goesWithAnyDirection(LineSearch search) {
        for (String name : List.of("lbfgs", "bfgs", "cg-pr+", "newton", "newton-cg")) {
            Minimizer minimizer = Optim.minimizer().solver(Solver.named(name).lineSearch(search));
            assertConvergedAt(checked(minimizer, ROSENBROCK, -1.2, 1), 1e-6, 1, 1);
            assertConvergedAt(checked(minimizer, ofOne(a -> a - Math.log(a), a -> 1 - 1 / a), 30), 1e-8, 1);
            assertConvergedAt(checked(minimizer, affine(1, 1e12, BOWL), 0, 0), 1e-7, 1, 2);
        }
    }

    @ParameterizedTest
    @MethodSource("searches")
    void keepsToBounds(LineSearch search) {
        Minimizer minimizer =
                Optim.minimizer().solver(Solver.lbfgs().lineSearch(search)).bounds(filled(2, -2), filled(2, 0.5));
        assertConvergedAt(checked(minimizer, ROSENBROCK, -1.2, 0), 1e-8, 0.5, 0.25);
    }

    @ParameterizedTest
    @CsvSource({"false, 0.3, 0.5", "true, 0.01, 0.05"})
    void everyStepMeetsWolfesConditions(boolean strong, double decrease, double curvature) {
        LineSearch search =
                strong ? LineSearch.strongWolfe(decrease, curvature) : LineSearch.weakWolfe(decrease, curvature);
        List<Iteration> steps = new ArrayList<>();
        Optim.minimizer()
                .solver(Solver.lbfgs().lineSearch(search))
                .listener(steps::add)
                .maxIterations(60)
                .minimize(ROSENBROCK, new double[30]);
        assertThat(steps).hasSize(60);
        for (int k = 1; k < steps.size(); k++) {
            Iteration from = steps.get(k - 1);
            Iteration to = steps.get(k);
            double before = 0;
            double after = 0;
            for (int i = 0; i < 30; i++) {
                before += from.gradient()[i] * (to.point()[i] - from.point()[i]);
                after += to.gradient()[i] * (to.point()[i] - from.point()[i]);
            }
            assertThat(to.value() - from.value()).isLessThanOrEqualTo(decrease * before);
            assertThat(after).isBetween(curvature * before, strong ? -curvature * before : Double.MAX_VALUE);
        }
    }

    @Test
    void theNonmonotoneSearchRisesButNeverAboveItsMemory() {
        double[] values = Optim.minimizer()
                .solver(Solver.named("barzilai-borwein").lineSearch(LineSearch.nonmonotone(4)))
                .gradientTolerance(1e-5)
                .minimize(diagonal(i -> i * i), new double[20])
                .history()
                .stream()
                .mapToDouble(Progress::value)
                .toArray();
        int rises = 0;
        for (int k = 1; k < values.length; k++) {
            rises += values[k] > values[k - 1] ? 1 : 0;
            assertThat(values[k])
                    .isLessThan(
                            Arrays.stream(values, Math.max(0, k - 4), k).max().orElseThrow());
        }
        assertThat(rises).isPositive();
    }

    @Test
    void onlyTheCurvilinearSearchLeavesARidge() {
        Minimizer oneStep = Optim.minimizer().maxIterations(1);
        Solver newton = Solver.named("newton");
        assertThat(oneStep.solver(newton.lineSearch(LineSearch.armijo()))
                        .minimize(SADDLE, new double[] {1, 0})
                        .point()[1])
                .isZero();
        assertThat(oneStep.solver(newton).minimize(SADDLE, new double[] {1, 0}).point()[1])
                .isNotZero();
    }

    @Test
    void refusesBadConstantsAndMethodsWithNoSearch() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LineSearch.weakWolfe(0.4, 0.3))
                .withMessageContaining("0.4");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LineSearch.nonmonotone(0))
                .withMessageContaining("memory");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.named("trust-cg").lineSearch(LineSearch.armijo()))
                .withMessageContaining("no line search");
    }
}
