package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.filled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is cut off and resumed is compared with one that never was. */
class ResumeTest {
    static final Duration SELDOM = Duration.ofDays(1);

    private static final Minimizer LBFGS = Optim.minimizer().solver(Solver.lbfgs());

    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        file = folder.resolve("run.state");
    }

    static Stream<Solver> family() {
        return SolverContractTest.solvers().filter(Lbfgs.class::isInstance);
    }

    private Minimizer resumable(Minimizer minimizer) {
        return minimizer.saveTo(file, SELDOM).resumeFrom(file);
    }

    static String exactly(Iteration step) {
        return step.iteration() + " " + step.evaluations() + " " + step.value() + Arrays.toString(step.point());
    }

    /** Ends the run after every few evaluations, and so in the middle of searches and of stopping tests. */
    private Result assertRepeatsWhenCutEvery(int evaluations, Minimizer minimizer, Objective f, double[] start)
            throws IOException {
        List<String> expected = new ArrayList<>();
        Result whole = minimizer.listener(step -> expected.add(exactly(step))).minimize(f, start);

        Files.deleteIfExists(file);
        List<String> steps = new ArrayList<>();
        Minimizer watched = resumable(minimizer).listener(step -> steps.add(exactly(step)));
        Result last;
        long limit = 0;
        do {
            limit += evaluations + limit / 40;
            last = watched.maxEvaluations(limit).minimize(f, start);
            assertThat(last.evaluations() + last.hessianProducts()).isLessThanOrEqualTo(limit);
        } while (last.status() == Status.EVALUATION_LIMIT);

        assertThat(limit).isGreaterThan(3L * evaluations);
        assertThat(steps).isEqualTo(expected);
        assertSame(last, whole);
        return last;
    }

    static void assertSame(Result result, Result expected) {
        assertThat(result).hasToString(expected.toString());
        assertThat(result.point()).isEqualTo(expected.point());
        assertThat(result.gradient()).isEqualTo(expected.gradient());
        assertThat(result.history()).hasToString(expected.history().toString());
    }

    @ParameterizedTest
    @MethodSource("family")
    void theFamilyRepeatsBitForBit(Solver solver) throws IOException {
        Result result = assertRepeatsWhenCutEvery(3, Optim.minimizer().solver(solver), ROSENBROCK, filled(13, -1.2));
        assertThat(result.converged()).isTrue();
    }

    @Test
    void soItDoesWithBounds() throws IOException {
        double[] upper = filled(13, 2);
        upper[7] = 0.5;
        Result result = assertRepeatsWhenCutEvery(1, LBFGS.bounds(filled(13, -1), upper), ROSENBROCK, filled(13, -1.2));
        assertThat(result.point()[7]).isEqualTo(0.5);
    }

    @Test
    void soItDoesWithEverySetting() throws IOException {
        double[] start = filled(6, -1.2);
        InnerProduct weighted = InnerProduct.diagonal(new double[] {3, 0.7, 11, 1, 5, 0.3});
        assertRepeatsWhenCutEvery(2, LBFGS.innerProduct(weighted), ROSENBROCK, start);
        assertRepeatsWhenCutEvery(1, LBFGS.gradientTolerance(1e-7).expectedDecrease(50), ROSENBROCK, start);
        assertRepeatsWhenCutEvery(5, LBFGS.solver(Solver.lbfgs().memory(1)), ROSENBROCK, start);
        for (LineSearch search : List.of(
                LineSearch.nonmonotone(7),
                LineSearch.armijo(),
                LineSearch.approximateWolfe(),
                LineSearch.curvilinear(),
                LineSearch.strongWolfe(1e-4, 0.1))) {
            assertRepeatsWhenCutEvery(3, LBFGS.solver(Solver.lbfgs().lineSearch(search)), ROSENBROCK, start);
        }
    }

    /** Armijo's search lets through pairs without curvature, which the memory refuses. */
    @Test
    void soItDoesWherePairsAreRefused() throws IOException {
        Objective waves = Functions.of((x, g) -> {
            double f = 0;
            for (int i = 0; i < x.length; i++) {
                f += (i + 1) * Math.cos(x[i]) + 1e-3 * x[i] * x[i];
                g[i] = -(i + 1) * Math.sin(x[i]) + 2e-3 * x[i];
            }
            return f;
        });
        double[] start = new double[17];
        Arrays.setAll(start, i -> Math.pow(0.1, 17 - i));
        Solver solver = ((Lbfgs) Solver.named("m1qn2.a")).memory(5).lineSearch(LineSearch.armijo());
        assertRepeatsWhenCutEvery(1, LBFGS.solver(solver), waves, start);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-150, 1e150})
    void soItDoesWhereFIsRescaled(double scale) throws IOException {
        assertRepeatsWhenCutEvery(2, LBFGS, Functions.affine(scale, 0, ROSENBROCK), filled(4, -1.2));
    }

    @Test
    void soItDoesToAStallAndToASingularMinimum() throws IOException {
        Objective offset = Functions.affine(1, 1e6, ROSENBROCK);
        Objective kinked = Functions.of((x, g) -> {
            double f = offset.valueAndGradient(x, g) + 3 * Math.abs(x[0] - 0.3);
            g[0] += x[0] > 0.3 ? 3 : -3;
            return f;
        });
        assertThat(assertRepeatsWhenCutEvery(2, LBFGS, kinked, filled(3, -1.2)).status())
                .isEqualTo(Status.STALLED);

        Objective quartic = Tape.objective(x -> {
            int last = x.length - 1;
            DoubleVar f =
                    x[0].minus(x[1]).pow(2).plus(x[last - 1].minus(x[last]).pow(2));
            for (int i = 0; i + 1 < last; i++) {
                f = f.plus(x[i].plus(x[i + 1]).plus(x[last]).pow(4));
            }
            return f;
        });
        double[] start = new double[30];
        Arrays.setAll(start, i -> i % 2 == 0 ? 1 : -1);
        assertThat(assertRepeatsWhenCutEvery(50, LBFGS, quartic, start).message())
                .contains("calls lowered f");
    }

    @Test
    void autoRepeatsWhileItUsesLbfgs() throws IOException {
        Objective f = Functions.diagonal(i -> 1 + i % 100);
        Minimizer auto = Optim.minimizer().gradientTolerance(1e-9);
        assertThat(assertRepeatsWhenCutEvery(4, auto, f, new double[300]).solver())
                .isEqualTo("auto: lbfgs");
        assertThat(assertRepeatsWhenCutEvery(2, auto, BOWL, new double[30]).solver())
                .isEqualTo("auto: lbfgs");
    }

    private static double string(double[] u) {
        double energy = u[0] * u[0] + u[u.length - 1] * u[u.length - 1];
        for (int i = 1; i < u.length; i++) {
            energy += Math.pow(u[i] - u[i - 1], 2) + (Math.cosh(u[i]) - u[i]) / u.length / u.length;
        }
        return energy;
    }

    @Test
    void autoKeepsItsChoiceAndLosesLittle() throws IOException {
        assertLosesLittle(ROSENBROCK, filled(30, -1.2), "trust-exact");
        assertLosesLittle(ROSENBROCK, filled(201, 2), "lbfgs");
        assertLosesLittle(Adjoint.of(ResumeTest::string), new double[2500], "pqn");
    }

    private void assertLosesLittle(Objective f, double[] start, String method) throws IOException {
        Result whole = Optim.minimize(f, start);
        assertThat(whole.solver()).contains(method);
        for (int tenths = 1; tenths < 10; tenths += 2) {
            Files.deleteIfExists(file);
            Minimizer auto = resumable(Optim.minimizer());
            auto.maxIterations(whole.iterations() * tenths / 10).minimize(f, start);
            Result resumed = auto.minimize(f, start);
            assertThat(resumed.converged()).isTrue();
            assertThat(resumed.solver()).contains(method);
            assertThat(resumed.point()).containsExactly(whole.point(), within(1e-7));
            assertThat(resumed.evaluations() + resumed.hessianProducts())
                    .isLessThan(2 * (whole.evaluations() + whole.hessianProducts()));
        }
    }

    @EverySolver
    void everySolverGoesOnFromItsBestPoint(Solver solver) {
        Minimizer minimizer = resumable(Optim.minimizer().solver(solver));
        Result first = minimizer.maxEvaluations(8).minimize(BOWL, new double[4]);
        assertThat(first.status()).isEqualTo(Status.EVALUATION_LIMIT);
        assertThat(Optim.savedPoint(file)).isEqualTo(first.point());

        Functions.Recorded recorded = new Functions.Recorded(BOWL);
        Result second = minimizer.minimize(recorded, filled(4, 1e9));
        assertThat(recorded.points).allMatch(x -> Math.abs(x[0]) < 1e6);
        assertThat(second.converged()).isTrue();
        assertThat(second.point()).containsExactly(new double[] {1, 2, 3, 4}, within(1e-7));
        assertThat(second.history().subList(0, first.history().size()))
                .hasToString(first.history().toString());
        assertThat(second.history()).hasSize((int) second.iterations() + 1);
        assertThat(second.time()).isGreaterThanOrEqualTo(second.objectiveTime());

        recorded.points.clear();
        Result again = minimizer.minimize(recorded, new double[4]);
        if (recorded.points.size() > 1) {
            assertThat(solver.name())
                    .as("its gradient by elements rounds differently")
                    .isIn("pqn");
        }
        assertThat(again.converged()).isTrue();
        assertThat(again.point()).isEqualTo(second.point());
    }

    @Test
    void aNonmonotoneRunGoesBackToItsLowestPoint() {
        Minimizer minimizer = resumable(Optim.minimizer().solver(Solver.named("barzilai-borwein")));
        double[] lowest = {Double.POSITIVE_INFINITY};
        Result first = minimizer
                .listener(step -> {
                    if (step.value() > lowest[0]) {
                        step.stop();
                    }
                    lowest[0] = step.value();
                })
                .minimize(ROSENBROCK, filled(4, -1.2));
        assertThat(first.status()).isEqualTo(Status.STOPPED);
        assertThat(Optim.savedPoint(file)).isEqualTo(first.point());

        Result next = minimizer.maxIterations(first.iterations() + 1).minimize(ROSENBROCK, new double[4]);
        assertThat(next.value()).isLessThan(first.value());
    }

    @Test
    void aMultilevelRunResumes() {
        Objective f = Functions.diagonal(i -> i);
        Minimizer minimizer =
                resumable(Optim.minimizer().solver(Multilevel.mgOpt().coarser(f, Transfer.interior(15))));
        assertThat(minimizer.maxIterations(4).minimize(f, new double[15]).status())
                .isEqualTo(Status.ITERATION_LIMIT);
        assertThat(minimizer.minimize(f, new double[15]).point()).containsExactly(filled(15, 1), within(1e-7));
    }

    @Test
    void aListenerAnInterruptAndAnExceptionEachLeaveAStateThatRepeats() {
        double[] start = filled(8, -1.2);
        Minimizer minimizer = resumable(LBFGS);
        int[] calls = {0};
        IllegalStateException outage = new IllegalStateException();
        Objective f = Functions.of((x, g) -> {
            if (++calls[0] == 20) {
                Thread.currentThread().interrupt();
            } else if (calls[0] == 35) {
                Arrays.fill(g, Double.NaN);
                throw outage;
            }
            return ROSENBROCK.valueAndGradient(x, g);
        });
        assertThat(minimizer.listener(Iteration::stop).minimize(f, start).iterations())
                .isEqualTo(1);

        Result interrupted = minimizer.minimize(f, start);
        Result stillInterrupted = minimizer.minimize(f, start);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(interrupted.status()).isEqualTo(Status.STOPPED);
        assertThat(interrupted.saveFailure()).isEmpty();
        assertThat(stillInterrupted.point()).isEqualTo(interrupted.point());

        assertThatThrownBy(() -> minimizer.minimize(f, start)).isSameAs(outage);
        assertThat(ROSENBROCK.value(Optim.savedPoint(file))).isLessThan(interrupted.value());
        assertSame(minimizer.minimize(f, start), LBFGS.minimize(ROSENBROCK, start));
    }

    @Test
    void limitsOnCountsAreOfTheWholeRunAndTheTimeLimitIsOfOneLaunch() {
        Minimizer minimizer = resumable(LBFGS);
        double[] start = filled(8, -1.2);
        Result first = minimizer.maxIterations(10).minimize(ROSENBROCK, start);
        for (Minimizer spent : List.of(
                minimizer.maxIterations(10),
                minimizer.maxIterations(3),
                minimizer.maxEvaluations(5),
                minimizer.timeLimit(Duration.ZERO))) {
            Result result = spent.minimize(ROSENBROCK, start);
            assertThat(result.point()).isEqualTo(first.point());
            assertThat(result.evaluations()).isEqualTo(first.evaluations());
        }
    }

    @Test
    void aFinishedRunCanGoOnToATighterToleranceWithAnotherMemory() {
        double[] start = filled(8, -1.2);
        Result rough = resumable(LBFGS).gradientTolerance(1e-1).minimize(ROSENBROCK, start);
        Result fine = resumable(LBFGS.solver(Solver.lbfgs().memory(3).lineSearch(LineSearch.nonmonotone(2))))
                .gradientTolerance(1e-9)
                .minimize(ROSENBROCK, start);
        assertThat(fine.converged()).isTrue();
        assertThat(fine.iterations()).isGreaterThan(rough.iterations());
        assertThat(fine.gradient()).containsExactly(new double[8], within(1e-9));
    }

    @Test
    void aResultIsTrueToTheFunctionAsItIsNow() {
        Objective f = Functions.affine(1, 1000, BOWL);
        resumable(LBFGS).minimize(f, new double[3]);
        Objective tilted = Functions.of((x, g) -> {
            double value = f.valueAndGradient(x, g) + 1e-4 * x[0];
            g[0] += 1e-4;
            return value;
        });
        Result result = resumable(LBFGS).minimize(tilted, new double[3]);
        assertThat(result.value()).isEqualTo(tilted.value(result.point()));
        assertThat(tilted.gradient(result.point())).containsExactly(new double[3], within(1e-8));
    }
}
