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
import org.adjoint4j.optim.Functions.Recorded;
import org.adjoint4j.optim.Functions.RecordedWithProducts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each name stands for the method that it says. */
class CatalogTest {
    private static Minimizer with(String name) {
        return Optim.minimizer().solver(Solver.named(name));
    }

    @Test
    void namesEveryMethod() {
        assertThat(Solver.names())
                .contains(("auto steepest-descent barzilai-borwein cg-fr cg-pr cg-pr+ cg-prfr cg-hs cg-hz conmin"
                                + " m1gc3 lbfgs m1qn2.a m1qn2.b m1qn2.c m1qn3.a m1qn3.b m1qn3.c m1qn3.b2 m1qn3.c2 bfgs dfp sr1 psb"
                                + " newton newton-cg trust-dogleg trust-subspace trust-exact trust-cg trust-lanczos pqn")
                        .split(" "));
        assertThat(Solver.names())
                .allSatisfy(name -> assertThat(Solver.named(name).name()).isEqualTo(name));
    }

    @Test
    void noMethodIsAnAliasForAnother() {
        assertThat(Solver.names().stream()
                        .map(name -> with(name)
                                .maxIterations(40)
                                .minimize(ROSENBROCK, new double[] {-1.2, 1, -1.2, 1, 0, 3})
                                .history()
                                .stream()
                                .map(row -> (float) row.value())
                                .toList()))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cg-fr", "cg-pr", "cg-pr+", "cg-prfr", "cg-hs", "cg-hz"})
    void conjugateGradientsNeedAStepPerEigenvalue(String name) {
        Result result = with(name).gradientTolerance(1e-7).minimize(diagonal(i -> 1 + 3 * (i % 4)), new double[40]);
        assertThat(result.converged()).isTrue();
        assertThat(result.iterations()).isEqualTo(4);
    }

    @Test
    void barzilaiBorweinStepsByTheLastCurvature() {
        Objective f = diagonal(i -> i);
        Recorded recorded = new Recorded(f);
        Result result = with("barzilai-borwein").maxIterations(2).minimize(recorded, new double[2]);
        assertThat(result.evaluations()).isEqualTo(3);
        double[] s = recorded.points.get(1);
        double step = (s[0] * s[0] + s[1] * s[1]) / (s[0] * s[0] + 2 * s[1] * s[1]);
        double[] g = f.gradient(s);
        assertThat(recorded.points.get(2))
                .containsExactly(new double[] {s[0] - step * g[0], s[1] - step * g[1]}, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "trust-dogleg", "trust-subspace", "trust-exact"})
    void newtonSolvesAQuadraticInOneStep(String name) {
        Result result = with(name).gradientTolerance(1e-9).minimize(diagonal(i -> Math.pow(10, i)), filled(5, 0.8));
        assertThat(List.of(result.iterations(), result.evaluations(), result.hessianProducts()))
                .containsExactly(1L, 2L, 5L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newton", "trust-exact", "trust-dogleg", "trust-subspace"})
    void secondOrderMethodsLeaveASaddle(String name) {
        for (Recorded f : List.of(new Recorded(SADDLE), new RecordedWithProducts(SADDLE))) {
            Result result = checked(with(name), f, f instanceof RecordedWithProducts ? 1 : 0, 0);
            assertThat(result.converged()).as("%s", result).isTrue();
            assertThat(result.value()).isCloseTo(-0.25, within(1e-14));
        }
        assertThat(checked(with(name), SADDLE, 1, 0).value()).isCloseTo(-0.25, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bfgs", "dfp", "sr1", "psb", "newton", "trust-dogleg", "trust-subspace", "trust-exact"})
    void denseMethodsRefuseALargeProblemBeforeAnyCall(String name) {
        Recorded f = new Recorded(BOWL);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> with(name).minimize(Functions.opaque(f), new double[200_000]))
                .withMessageContainingAll(name, "200000 variables", "lbfgs");
        assertThat(f.points).isEmpty();
    }

    @EverySolver
    void takesBoundsOrNamesThoseThatDo(Solver solver) {
        Minimizer boxed = Optim.minimizer().solver(solver).bounds(new double[1], new double[] {0.5});
        if (List.of("auto", "lbfgs", "trust-cg", "pqn").contains(solver.name())) {
            assertConvergedAt(boxed.minimize(BOWL, new double[1]), 0, 0.5);
        } else {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> boxed.minimize(BOWL, new double[1]))
                    .withMessageContainingAll(solver.name() + " cannot take bounds", "auto, lbfgs, trust-cg");
        }
    }

    /** The totals over m of Gilbert and Lemaréchal (1989), Tables 3 and 5, for EDEVB.1, EDEVB.2, EDEVH.1 and EDEVH.2. */
    @ParameterizedTest
    @CsvSource({"m1qn3.b2, 0.15, 281, 427, 289, 307", "m1qn2.a, 0.3, 596, 1518, 770, 656"})
    void m1qnCostsWhatThePaperSays(String name, double margin, int b1, int b2, int h1, int h2) {
        double[] near = new double[500];
        double[] far = new double[500];
        Arrays.setAll(near, i -> 1 + Math.pow(100.0 / (i + 1), 4));
        Arrays.setAll(far, i -> 1 + Math.pow((i + 1) / 100.0, 4));
        double[] ratios = {
            total(name, diagonal(i -> i), new double[500], 1e-5) / b1,
            total(name, diagonal(i -> i), near, 1e-5) / b2,
            total(name, diagonal(i -> 1.0 / i), new double[500], 1e-10) / h1,
            total(name, diagonal(i -> 1.0 / i), far, 1e-10) / h2
        };
        assertThat(ratios).containsExactly(filled(4, 1), within(margin));
    }

    private static double total(String name, Objective f, double[] start, double target) {
        double total = 0;
        for (int memory : new int[] {1, 2, 5, 10, 20, 50}) {
            Result result = Optim.minimizer()
                    .solver(((Lbfgs) Solver.named(name)).memory(memory))
                    .targetValue(target)
                    .expectedDecrease(f.value(start))
                    .minimize(f, start);
            assertThat(result.status()).as("%s", result).isEqualTo(Status.TARGET_REACHED);
            total += (double) result.evaluations();
        }
        return total;
    }
}
