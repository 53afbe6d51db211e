package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.adjoint4j.ElementSum;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solvers that use structure, on plain code. */
class PartitionedTest {
    private static final Minimizer PQN = Optim.minimizer().solver(Solver.partitioned());
    private static final Minimizer LBFGS = Optim.minimizer().solver(Solver.lbfgs());

    private static int calls;

    private static long cost(Result result) {
        return result.evaluations() + result.hessianProducts();
    }

    private static double at(double[] u, int i) {
        return i >= 0 && i < u.length ? u[i] : 0;
    }

    /** A string under a unit load, whose tension is sinh of its slope. */
    private static double string(double[] u) {
        double h = 1.0 / (u.length + 1);
        double energy = 0;
        for (int i = 0; i <= u.length; i++) {
            energy += h * (Math.cosh((at(u, i) - at(u, i - 1)) / h) - at(u, i));
        }
        return energy;
    }

    private static double[] stringAtRest(int n) {
        double h = 1.0 / (n + 1);
        double[] u = new double[n];
        for (int i = 0; i < n; i++) {
            double tension = 0.5 - (i + 0.5) * h;
            u[i] = at(u, i - 1) + h * Math.log(tension + Math.hypot(1, tension));
        }
        return u;
    }

    /** An area whose edge lies in a plane, as its minimum does. */
    private static double surface(double[] u) {
        int side = (int) Math.sqrt(u.length);
        double area = 0;
        for (int i = -1; i < side; i++) {
            for (int j = -1; j < side; j++) {
                double across = (height(u, side, i + 1, j) - height(u, side, i, j)) * side;
                double along = (height(u, side, i, j + 1) - height(u, side, i, j)) * side;
                area += Math.sqrt(1 + across * across + along * along);
            }
        }
        return area;
    }

    private static double height(double[] u, int side, int i, int j) {
        return i >= 0 && j >= 0 && i < side && j < side ? u[i * side + j] : (0.5 * i - 0.25 * j) / side;
    }

    @Test
    void solvesAStiffStringInAFewEvaluations() {
        Result result = PQN.minimize(PartitionedTest::string, new double[5000]);
        assertConvergedAt(result, 1e-10, stringAtRest(5000));
        assertThat(cost(result)).isLessThan(20);
    }

    @Test
    void takesATenthOfTheEvaluationsOfLbfgsOnASurface() {
        ScalarFunction area = PartitionedTest::surface;
        double[] plane = new double[40 * 40];
        Arrays.setAll(plane, k -> (0.5 * Math.floorDiv(k, 40) - 0.25 * (k % 40)) / 40);
        Result result = PQN.minimize(area, new double[plane.length]);
        assertConvergedAt(result, 1e-8, plane);
        assertThat(10 * cost(result)).isLessThan(cost(LBFGS.minimize(area, new double[plane.length])));
    }

    @Test
    void learnsElementsThatAreIndefinite() {
        Result result = PQN.minimize(
                u -> {
                    double energy = 0;
                    for (int i = 0; i < u.length; i++) {
                        energy += u[i] * u[i] - u[i] * at(u, i - 1) - 2 * u[i];
                    }
                    return energy;
                },
                new double[200]);
        double[] parabola = new double[200];
        Arrays.setAll(parabola, i -> (i + 1.0) * (200 - i));
        assertConvergedAt(result, 1e-5, parabola);
        assertThat(cost(result)).isLessThan(40);
    }

    @Test
    void keepsWideAndLargeElementsOutOfTheMatrix() {
        Result result = PQN.minimize(
                x -> {
                    double sum = 0;
                    double squares = 0;
                    double chain = 0;
                    for (int i = 0; i < x.length; i++) {
                        sum += x[i] - 1;
                        squares += (x[i] - 1) * (x[i] - 1) / x.length;
                        chain += i > 0 ? Math.pow(x[i] - x[i - 1], 2) : 0;
                    }
                    return 1e4 * chain + sum * sum + Math.exp(squares);
                },
                new double[20_000]);
        assertConvergedAt(result, 1e-8, filled(20_000, 1));
        assertThat(cost(result)).isLessThan(40);
    }

    private static double onObstacle(double[] u) {
        double energy = string(u);
        for (double height : u) {
            if (height > 0.1) {
                energy += 1e6 * (height - 0.1) * (height - 0.1);
            }
        }
        return energy;
    }

    @Test
    void aPenaltyThatComesAndGoesActsAsABound() {
        Result penalised = PQN.minimize(PartitionedTest::onObstacle, new double[200]);
        Result bounded =
                PQN.bounds(filled(200, -1), filled(200, 0.1)).minimize(PartitionedTest::string, new double[200]);
        assertThat(bounded.converged()).isTrue();
        assertThat(bounded.point()[100]).isEqualTo(0.1);
        assertThat(cost(bounded)).isLessThan(30);
        assertConvergedAt(penalised, 1e-7, bounded.point());
    }

    @Test
    void takesStatedElementsAndTapes() {
        double h = 1.0 / 101;
        Objective link = Functions.ofOne(slope -> h * Math.cosh(slope), slope -> h * Math.sinh(slope));
        ElementSum sum = new ElementSum(100)
                .add(link, new int[] {0}, new double[][] {{1 / h}})
                .add(link, new int[] {99}, new double[][] {{-1 / h}})
                .addLinear(0, -h);
        for (int i = 1; i < 100; i++) {
            sum.add(link, new int[] {i - 1, i}, new double[][] {{-1 / h, 1 / h}})
                    .addLinear(i, -h);
        }
        assertConvergedAt(PQN.minimize(sum.build(), new double[100]), 1e-10, stringAtRest(100));
        Objective valley = Tape.objective(x ->
                x[1].minus(x[0].pow(2)).pow(2).times(100).plus(x[0].minus(1).pow(2)));
        assertConvergedAt(PQN.minimize(valley, new double[] {-1.2, 1}), 1e-8, 1, 1);
    }

    @Test
    void saysWhatToDoWithAnObjectiveThatItCannotRead() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PQN.minimize(Functions.opaque(Functions.BOWL), new double[3]))
                .withMessageContainingAll("plain function", "ElementSum", "lbfgs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pqn", "auto", "newton", "trust-cg"})
    void countsEverySweepAndKeepsToALimit(String name) {
        ScalarFunction counted = u -> {
            calls++;
            return onObstacle(u);
        };
        for (int limit : new int[] {1, 2, 3, 11, 12, 13, 14, 40, 5000}) {
            calls = 0;
            Result result = Optim.minimizer()
                    .solver(Solver.named(name))
                    .maxEvaluations(limit)
                    .minimize(counted, new double[300]);
            assertThat(cost(result)).isEqualTo(calls).isLessThanOrEqualTo(limit);
            assertThat(result.value()).isEqualTo(onObstacle(result.point()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "trust-exact", "trust-dogleg", "trust-subspace"})
    void newtonFactorsASparseHessianFarBeyondDenseSizes(String name) {
        Result result =
                Optim.minimizer().solver(Solver.named(name)).minimize(PartitionedTest::string, new double[50_000]);
        assertConvergedAt(result, 1e-9, stringAtRest(50_000));
        assertThat(cost(result)).isLessThan(100);
    }

    @Test
    void aTrustRegionOnProductsReadsTheEntriesOnceThatIsCheaper() {
        Result result =
                Optim.minimizer().solver(Solver.named("trust-cg")).minimize(PartitionedTest::string, new double[500]);
        assertConvergedAt(result, 1e-9, stringAtRest(500));
        assertThat(cost(result)).isLessThan(200);
    }

    @Test
    void autoTurnsToTheElementsOfAStiffProblemAndRepeatsExactly() {
        Result result = Optim.minimize(PartitionedTest::string, new double[3000]);
        assertConvergedAt(result, 1e-10, stringAtRest(3000));
        assertThat(result.solver()).isEqualTo("auto: lbfgs, then pqn");
        assertThat(cost(result)).isLessThan(100);
        assertThat(Optim.minimize(PartitionedTest::string, new double[3000]).point())
                .isEqualTo(result.point());
    }

    @Test
    void autoGivesUpAStructureThatIsOfNoUse() {
        Result result = Optim.minimize(u -> Math.log(string(u)), new double[250]);
        assertThat(result.point()).containsExactly(stringAtRest(250), within(1e-7));
        assertThat(result.solver()).doesNotContain("pqn");
    }
}
