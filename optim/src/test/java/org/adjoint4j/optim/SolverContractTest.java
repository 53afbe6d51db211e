package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.SADDLE;
import static org.adjoint4j.optim.Functions.affine;
import static org.adjoint4j.optim.Functions.ofOne;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.Functions.Recorded;
import org.adjoint4j.optim.Functions.RecordedWithProducts;
import org.junit.jupiter.api.Timeout;

/** What every solver promises, crossed with the ways in which optimizers are known to go wrong. */
@Timeout(30)
class SolverContractTest {
    private static final Objective PARABOLA = ofOne(a -> (a - 3) * (a - 3), a -> 2 * (a - 3));

    static Stream<Solver> solvers() {
        return Solver.names().stream().map(Solver::named);
    }

    private static Minimizer with(Solver solver) {
        return Optim.minimizer().solver(solver);
    }

    /** Runs a minimization, and checks what holds of every one. */
    static Result checked(Minimizer minimizer, Objective f, double... start) {
        return checked(minimizer, new Recorded(f), start);
    }

    static Result checked(Minimizer minimizer, Recorded recorded, double... start) {
        double[] given = start.clone();
        Result result = minimizer.minimize(recorded, given);
        assertThat(given).as("the caller's start").isEqualTo(start);
        assertThat(result.evaluations()).isEqualTo(recorded.points.size());
        assertThat(result.hessianProducts())
                .isEqualTo(recorded instanceof RecordedWithProducts exact ? exact.products : 0);
        for (int k = 0; k < recorded.points.size(); k++) {
            double[] x = recorded.points.get(k);
            if (!Arrays.stream(x).allMatch(Double::isFinite)
                    || (k > 0 && Arrays.equals(x, recorded.points.get(k - 1)))) {
                throw new AssertionError("call " + k + " is not finite or repeats the last: " + Arrays.toString(x));
            }
        }
        double[] gradient = new double[start.length];
        assertThat(result.value()).isEqualTo(recorded.f.valueAndGradient(result.point(), gradient));
        assertThat(result.gradient()).containsExactly(gradient, within(0.0));
        double lowest =
                result.history().stream().mapToDouble(Progress::value).min().orElseThrow();
        assertThat(result.value()).isCloseTo(lowest, within(result.converged() ? 1e-13 * (1 + Math.abs(lowest)) : 0));
        return result;
    }

    static void assertConvergedAt(Result result, double tolerance, double... expected) {
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(result.point()).as("%s", result).containsExactly(expected, within(tolerance));
    }

    @EverySolver
    void findsTheMinimumWithAndWithoutProducts(Solver solver) {
        assertConvergedAt(checked(with(solver), BOWL, new double[5]), 1e-8, 1, 2, 3, 4, 5);
        assertConvergedAt(checked(with(solver), new RecordedWithProducts(BOWL), new double[5]), 1e-8, 1, 2, 3, 4, 5);
    }

    @EverySolver
    void followsACurvedValley(Solver solver) {
        assertConvergedAt(checked(with(solver), ROSENBROCK, -1.2, 1), 1e-6, 1, 1);
    }

    @EverySolver
    void shortensAStepThatLeavesTheDomain(Solver solver) {
        assertConvergedAt(checked(with(solver), ofOne(a -> a - Math.log(a), a -> 1 - 1 / a), 30), 1e-8, 1);
        Objective walled = ofOne(a -> a < 1e-3 ? Math.pow(1e3 * a - 0.5, 2) : 1 / 0.0, a -> 2e3 * (1e3 * a - 0.5));
        assertConvergedAt(checked(with(solver), walled, 0), 1e-11, 5e-4);
        Objective noSlope = ofOne(a -> (a - 0.5) * (a - 0.5), a -> a > 0.6 ? Double.NaN : 2 * (a - 0.5));
        assertConvergedAt(checked(with(solver), noSlope, -0.3), 1e-8, 0.5);
    }

    @EverySolver
    void survivesAHugeFirstGradient(Solver solver) {
        assertConvergedAt(checked(with(solver), ofOne(Math::cosh, Math::sinh), 50), 1e-8, 0);
        assertConvergedAt(checked(with(solver), ofOne(Math::cosh, Math::sinh), 700), 1e-8, 0);
    }

    @EverySolver
    void crossesAStraightStretch(Solver solver) {
        Objective huber =
                ofOne(a -> Math.abs(a) > 1 ? 2 * Math.abs(a) - 1 : a * a, a -> Math.max(-2, Math.min(2, 2 * a)));
        assertConvergedAt(checked(with(solver), huber, 1234.5), 1e-8, 0);
    }

    @EverySolver
    void getsPastNegativeCurvature(Solver solver) {
        Result cosine = checked(with(solver), ofOne(Math::cos, a -> -Math.sin(a)), 0.1);
        assertThat(cosine.converged()).as("%s", cosine).isTrue();
        assertThat(cosine.value()).isCloseTo(-1, within(1e-14));
        Result saddle = checked(with(solver), SADDLE, 1, 0.01);
        assertThat(saddle.converged()).as("%s", saddle).isTrue();
        assertThat(saddle.value()).isCloseTo(-0.25, within(1e-14));
    }

    @EverySolver
    void blamesAWrongGradient(Solver solver) {
        Result result = checked(with(solver), ofOne(a -> a * a, a -> -2 * a), 1);
        assertThat(result.status()).isEqualTo(Status.STALLED);
        assertThat(result.message()).contains("gradient is wrong");
        assertThat(result.value()).isEqualTo(1);
        assertThat(result.evaluations()).isLessThan(1000);
    }

    @EverySolver
    void refusesAStartThatIsNotFinite(Solver solver) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> with(solver).minimize(ofOne(Math::log, a -> 1 / a), new double[] {-1}))
                .withMessageContaining("value at the start is NaN");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> with(solver).minimize(ofOne(Math::sqrt, a -> 0.5 / Math.sqrt(a)), new double[] {0}))
                .withMessageContaining("gradient[0] at the start is Infinity");
    }

    @EverySolver
    void stopsAtOnceAtTheOptimum(Solver solver) {
        Result result = checked(with(solver), ofOne(a -> a * a, a -> 2 * a), 0);
        assertConvergedAt(result, 0, 0);
        assertThat(result.iterations()).isZero();
        assertConvergedAt(checked(with(solver), Functions.of((x, g) -> 7)), 0);
    }

    @EverySolver
    void convergesAgainFromItsOwnResult(Solver solver) {
        double[] solution = checked(with(solver), BOWL, new double[3]).point();
        assertConvergedAt(checked(with(solver), BOWL, solution), 1e-8, 1, 2, 3);
    }

    @EverySolver
    void ignoresTheScaleAndOffsetOfF(Solver solver) {
        for (double scale : new double[] {1e-250, 1e-14, 1e14, 1e250}) {
            assertConvergedAt(checked(with(solver), affine(scale, 0, PARABOLA), 0), 1e-8, 3);
            assertConvergedAt(checked(with(solver), affine(scale, 0, BOWL), new double[3]), 1e-8, 1, 2, 3);
        }
        for (double offset : new double[] {1e9, -1e9, 1e20}) {
            assertConvergedAt(checked(with(solver), affine(1, offset, PARABOLA), 0), 1e-8, 3);
            assertConvergedAt(checked(with(solver), affine(1, offset, BOWL), new double[3]), 1e-8, 1, 2, 3);
        }
    }

    @EverySolver
    void takesTheSameStepsOnAnExactMultipleOfF(Solver solver) {
        Result plain = checked(with(solver), BOWL, new double[4]);
        Result scaled = checked(with(solver), affine(0x1p-60, 0, BOWL), new double[4]);
        assertThat(scaled.point()).isEqualTo(plain.point());
        assertThat(scaled.evaluations()).isEqualTo(plain.evaluations());
    }

    @EverySolver
    void convergesWhereLargeTermsCancelToZero(Solver solver) {
        Objective cancelling = Functions.of((x, g) -> {
            g[0] = 2 * x[0] - 6.2 + Math.sinh(x[0] - x[1]);
            g[1] = -Math.sinh(x[0] - x[1]);
            return x[0] * x[0] - 6.2 * x[0] + 9.61 + Math.cosh(x[0] - x[1]) - 1;
        });
        assertConvergedAt(checked(with(solver), cancelling, 0, 1), 1e-8, 3.1, 3.1);
    }

    @EverySolver
    void findsMinimaFarFromUnitSize(Solver solver) {
        for (double size : new double[] {1e-9, 1e9}) {
            Objective f =
                    ofOne(a -> Math.hypot(1, a / size - 3), a -> (a / size - 3) / size / Math.hypot(1, a / size - 3));
            assertConvergedAt(checked(with(solver), f, size), 1e-7 * size, 3 * size);
        }
    }

    @EverySolver
    void saysWhenThereIsNoLowerBound(Solver solver) {
        assertThat(checked(with(solver), ofOne(a -> -a, a -> -1), 0).status()).isEqualTo(Status.UNBOUNDED);
        assertThat(checked(with(solver), ofOne(a -> -a * a, a -> -2 * a), 1).status())
                .isEqualTo(Status.UNBOUNDED);
        assertThat(checked(with(solver), ofOne(a -> -Math.exp(a), a -> -Math.exp(a)), 0)
                        .status())
                .isEqualTo(Status.UNBOUNDED);
        Objective pole = ofOne(a -> Math.log(Math.abs(a - 0.3)), a -> 1 / (a - 0.3));
        assertThat(checked(with(solver).maxEvaluations(5000), pole, 2).converged())
                .isFalse();
    }

    @EverySolver
    void takesNoKinkForAMinimum(Solver solver) {
        Objective crease = Functions.of((x, g) -> {
            g[0] = 2 * (x[0] + x[1] - 2) + 10 * Math.signum(x[0] - x[1]);
            g[1] = 2 * (x[0] + x[1] - 2) - 10 * Math.signum(x[0] - x[1]);
            return Math.pow(x[0] + x[1] - 2, 2) + 10 * Math.abs(x[0] - x[1]);
        });
        Result result = with(solver).maxEvaluations(3000).minimize(crease, new double[] {5, -1.3});
        assertThat(result.converged() && result.value() > 1e-12)
                .as("%s", result)
                .isFalse();
    }

    @EverySolver
    void neverConvergesInAValleyWithNoBottom(Solver solver) {
        Objective gutter = Functions.of((x, g) -> {
            g[0] = 2 * (x[0] - x[1]) - 1;
            g[1] = 2 * (x[1] - x[0]) - 1;
            return (x[0] - x[1]) * (x[0] - x[1]) - x[1] - x[0];
        });
        Result result = with(solver).maxEvaluations(3000).minimize(gutter, new double[] {1, 2});
        assertThat(result.converged()).as("%s", result).isFalse();
    }

    @EverySolver
    void claimsOnlyAToleranceThatHolds(Solver solver) {
        Result met = checked(with(solver).gradientTolerance(1e-3), BOWL, new double[4]);
        assertThat(met.converged()).isTrue();
        assertThat(met.gradient()).containsExactly(new double[4], within(1e-3));
        Objective irrational = ofOne(a -> a * a * a / 3 - 2 * a, a -> a * a - 2);
        Result missed = checked(with(solver).gradientTolerance(1e-30), irrational, 1);
        assertThat(missed.status()).isEqualTo(Status.STALLED);
        assertThat(missed.point()[0]).isCloseTo(Math.sqrt(2), within(1e-7));
        assertThat(missed.evaluations()).isLessThan(2000);
    }

    @EverySolver
    void neverExceedsALimit(Solver solver) {
        for (int limit = 1; limit <= 12; limit++) {
            for (Recorded f : List.of(new Recorded(ROSENBROCK), new RecordedWithProducts(ROSENBROCK))) {
                Result result = checked(with(solver).maxEvaluations(limit), f, -1.2, 1, 0);
                assertThat(result.status()).isEqualTo(Status.EVALUATION_LIMIT);
                assertThat(result.evaluations() + result.hessianProducts()).isEqualTo(limit);
            }
        }
        for (int limit : new int[] {0, 1, 4}) {
            Result result = checked(with(solver).maxIterations(limit), ROSENBROCK, -1.2, 1);
            assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
            assertThat(result.iterations()).isEqualTo(limit);
        }
        Result late = checked(with(solver).timeLimit(Duration.ZERO), ROSENBROCK, -1.2, 1);
        assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(late.evaluations()).isEqualTo(1);
    }

    @EverySolver
    void stopsAtATarget(Solver solver) {
        Result result = checked(with(solver).targetValue(0.01), BOWL, new double[4]);
        assertThat(result.status()).isEqualTo(Status.TARGET_REACHED);
        assertThat(result.history()).filteredOn(row -> row.value() <= 0.01).hasSize(1);
    }

    @EverySolver
    void showsEachStepToAListenerThatCanStopIt(Solver solver) {
        List<Iteration> seen = new ArrayList<>();
        Minimizer minimizer = with(solver).listener(iteration -> {
            seen.add(iteration);
            Arrays.fill(iteration.point(), Double.NaN);
            if (iteration.iteration() == 3) {
                iteration.stop();
            }
        });
        Result result = checked(minimizer, ROSENBROCK, -1.2, 1);
        assertThat(result.status()).isEqualTo(Status.STOPPED);
        assertThat(seen).extracting(Iteration::iteration).containsExactly(1L, 2L, 3L);
        assertThat(result.history()).extracting(Progress::iteration).containsExactly(0L, 1L, 2L, 3L);
        for (Iteration kept : seen) {
            assertThat(kept.value()).isEqualTo(ROSENBROCK.value(kept.point()));
            assertThat(kept.gradient()).isEqualTo(ROSENBROCK.gradient(kept.point()));
        }
    }

    @EverySolver
    void stopsOnAnInterruptAndKeepsTheFlag(Solver solver) {
        Result result = checked(
                with(solver).listener(iteration -> Thread.currentThread().interrupt()), ROSENBROCK, -1.2, 1);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(result.status()).isEqualTo(Status.STOPPED);
        assertThat(result.iterations()).isEqualTo(1);
    }

    @EverySolver
    void repeatsExactlyEvenIfTheObjectiveWritesIntoX(Solver solver) {
        Objective scribbling = Functions.of((x, g) -> {
            double value = BOWL.valueAndGradient(x, g);
            Arrays.fill(x, Double.NaN);
            return value;
        });
        Minimizer minimizer = with(solver);
        Result first = minimizer.minimize(BOWL, new double[4]);
        Result second = minimizer.minimize(scribbling, new double[4]);
        assertThat(second.point()).isEqualTo(first.point());
        assertThat(second.evaluations()).isEqualTo(first.evaluations());
    }

    @EverySolver
    void passesOnAnExceptionUnchanged(Solver solver) {
        RuntimeException failure = new IllegalStateException("from f");
        int[] calls = {0};
        Objective failing = Functions.of((x, g) -> {
            if (++calls[0] == 4) {
                throw failure;
            }
            return ROSENBROCK.valueAndGradient(x, g);
        });
        assertThatThrownBy(() -> with(solver).minimize(failing, new double[2])).isSameAs(failure);
    }
}
