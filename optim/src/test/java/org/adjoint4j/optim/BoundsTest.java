package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.Functions.ofOne;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.Functions.Recorded;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class BoundsTest {
    static final List<String> NAMES = Catalog.namesTakingBounds();
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static Result inBox(String solver, Objective f, double[] lower, double[] upper, double... start) {
        Recorded recorded = new Recorded(f);
        Minimizer minimizer = Optim.minimizer().solver(Solver.named(solver)).bounds(lower, upper);
        Result result = SolverContractTest.checked(minimizer, recorded, start);
        for (double[] x : recorded.points) {
            for (int i = 0; i < x.length; i++) {
                if (x[i] < lower[i] || x[i] > upper[i]) {
                    throw new AssertionError("evaluated outside the box: " + Arrays.toString(x));
                }
            }
        }
        return result;
    }

    private static Result inRange(String solver, Objective f, double lower, double upper, double... start) {
        return inBox(solver, f, filled(start.length, lower), filled(start.length, upper), start);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void endsExactlyOnABound(String solver) {
        assertConvergedAt(
                inRange(solver, ofOne(a -> a * Math.sqrt(a) + a, a -> 1.5 * Math.sqrt(a) + 1), 0, 5, 2), 0, 0);
        Result pressed = inRange(solver, ofOne(a -> (a - 9) * (a - 9), a -> 2 * (a - 9)), 0, 1, 0.3);
        assertConvergedAt(pressed, 0, 1);
        assertThat(pressed.gradient()).containsExactly(-16);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void fixesVariablesWithEqualBounds(String solver) {
        assertConvergedAt(inBox(solver, ROSENBROCK, new double[] {2, -9}, new double[] {2, 9}, 0, 0), 1e-8, 2, 4);
        Result allFixed = inRange(solver, ROSENBROCK, 3, 3, 0, 0);
        assertConvergedAt(allFixed, 0, 3, 3);
        assertThat(allFixed.evaluations()).isEqualTo(1);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void projectsTheStartAndLeavesTheBound(String solver) {
        assertConvergedAt(inRange(solver, BOWL, 0, 10, -5, 50, 10), 1e-8, 1, 2, 3);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void needsNoCurvature(String solver) {
        Objective ramp = Functions.of((x, g) -> {
            g[0] = -1;
            g[1] = 0;
            return -x[0];
        });
        assertConvergedAt(inRange(solver, ramp, 0, 1, 0.5, 0.5), 0, 1, 0.5);
        assertConvergedAt(inRange(solver, ramp, 0, 1e7, 0.5, 0.5), 0, 1e7, 0.5);
        assertThat(inRange(solver, ramp, 0, INFINITY, 0.5, 0.5).status()).isEqualTo(Status.UNBOUNDED);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void backsAwayFromASingularBound(String solver) {
        assertConvergedAt(inRange(solver, ofOne(a -> a - Math.log(a), a -> 1 - 1 / a), 0, 50, 40), 1e-8, 1);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void approachesABoundWhereTheSlopeIsInfinite(String solver) {
        assertConvergedAt(inRange(solver, ofOne(Math::sqrt, a -> 0.5 / Math.sqrt(a)), 0, 5, 2), 1e-9, 0);
    }

    @ParameterizedTest
    @FieldSource("NAMES")
    void takesInfiniteAndHugeBounds(String solver) {
        assertConvergedAt(inRange(solver, ROSENBROCK, -INFINITY, INFINITY, -1.2, 1), 1e-7, 1, 1);
        assertConvergedAt(inRange(solver, ROSENBROCK, -Double.MAX_VALUE, Double.MAX_VALUE, -1.2, 1), 1e-7, 1, 1);
        assertConvergedAt(inRange(solver, ROSENBROCK, -INFINITY, 0.5, -1.2, 0), 1e-8, 0.5, 0.25);
    }

    /** The solution is chosen first, and the quadratic is built around its optimality conditions. */
    @Property(tries = 150, seed = "5")
    void solvesQuadraticsWithAKnownActiveSet(@ForAll long seed, @ForAll @IntRange(min = 1, max = 25) int n) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] rows = new double[n + 3][];
        Arrays.setAll(rows, k -> random.doubles(n, -1, 1).toArray());
        double[] solution = new double[n];
        double[] multiplier = new double[n];
        for (int i = 0; i < n; i++) {
            int side = random.nextInt(3) - 1;
            solution[i] = side == 0 ? random.nextDouble(-1, 1) : side;
            multiplier[i] = random.nextInt(4) == 0 ? 0 : -side * random.nextDouble();
        }
        Objective quadratic = Functions.of((x, g) -> {
            double f = 0;
            for (int i = 0; i < n; i++) {
                f += multiplier[i] * (x[i] - solution[i]);
                g[i] = multiplier[i];
            }
            for (double[] row : rows) {
                double residual = 0;
                for (int i = 0; i < n; i++) {
                    residual += row[i] * (x[i] - solution[i]);
                }
                f += 0.5 * residual * residual;
                for (int i = 0; i < n; i++) {
                    g[i] += residual * row[i];
                }
            }
            return f;
        });
        double[] start = random.doubles(n, -2, 2).toArray();
        for (String solver : NAMES) {
            Result result = inRange(solver, quadratic, -1, 1, start);
            assertThat(result.converged()).as("%s", result).isTrue();
            assertThat(result.point()).as("%s", result).containsExactly(solution, within(1e-6));
        }
    }
}
