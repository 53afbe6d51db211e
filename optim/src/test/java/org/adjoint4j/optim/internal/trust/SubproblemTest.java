package org.adjoint4j.optim.internal.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.junit.jupiter.api.Test;

class SubproblemTest {

    /** A problem built around its solution: (H + λI)s = −g, with H + λI positive semidefinite and ‖s‖ the radius. */
    private record Known(QuadraticModel model, double radius, double least) {
        static Known of(long seed, int n, boolean hard) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] eigenvalues = random.doubles(n, -3, 5).toArray();
            eigenvalues[0] = hard ? -3 : eigenvalues[0];
            double shift = hard ? 3 : 3 + random.nextDouble(0.01, 2);
            double[] mirror = random.doubles(n, -1, 1).toArray();
            Vectors.scale(mirror, Math.sqrt(2) / Vectors.norm(mirror), mirror);
            DenseHessian hessian = new DenseHessian(n);
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    double entry = 0;
                    for (int k = 0; k < n; k++) {
                        entry += ((i == k ? 1 : 0) - mirror[i] * mirror[k])
                                * eigenvalues[k]
                                * ((j == k ? 1 : 0) - mirror[j] * mirror[k]);
                    }
                    hessian.set(i, j, entry);
                }
            }
            double[] solution = random.doubles(n, -1, 1).toArray();
            double[] gradient = new double[n];
            hessian.times(solution, gradient);
            Arrays.setAll(gradient, i -> -gradient[i] - shift * solution[i]);
            QuadraticModel model = new QuadraticModel(gradient, hessian, 1e-10, Box.NONE, () -> {});
            return new Known(model, Vectors.norm(solution), model.at(solution));
        }

        double solvedBy(Subproblem subproblem) {
            double[] step = new double[model.gradient().length];
            double value = subproblem.solve(model, radius, step);
            assertThat(Vectors.norm(step)).isLessThanOrEqualTo(radius * (1 + 1e-6));
            assertThat(value).isCloseTo(model.at(step), within(-1e-6 * least));
            return value;
        }

        double cauchy() {
            double[] step = new double[model.gradient().length];
            double lowest = 0;
            for (int k = 1; k <= 100; k++) {
                Vectors.scale(step, -0.01 * k * radius / Vectors.norm(model.gradient()), model.gradient());
                lowest = Math.min(lowest, model.at(step));
            }
            return lowest;
        }
    }

    @Property(tries = 300, seed = "7")
    void moreSorensenFindsTheGlobalMinimumAlsoInTheHardCase(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int n, @ForAll boolean hard) {
        Known known = Known.of(seed, n, hard);
        assertThat(known.solvedBy(new MoreSorensen(1e-7)) / known.least).isCloseTo(1, within(1e-5));
    }

    @Property(tries = 200, seed = "8")
    void everySolverDoesAsWellAsTheCauchyPoint(@ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int n) {
        Known known = Known.of(seed, n, false);
        for (Subproblem subproblem : List.of(new Dogleg(), new Subspace(), new Steihaug(1), new Gltr(1000))) {
            assertThat(known.solvedBy(subproblem)).isBetween(known.least * (1 + 1e-5), known.cauchy() * (1 - 1e-5));
        }
    }

    @Property(tries = 100, seed = "9")
    void theSubspaceAndLanczosAreExactInThePlane(@ForAll long seed) {
        Known known = Known.of(seed, 2, false);
        assertThat(known.solvedBy(new Subspace()) / known.least).isCloseTo(1, within(1e-5));
        assertThat(known.solvedBy(new Gltr(1000)) / known.least).isCloseTo(1, within(1e-5));
    }

    @Test
    void lanczosGoesOnWhereSteihaugStopsWithOrWithoutItsBasis() {
        Known known = Known.of(3, 40, false);
        double kept = known.solvedBy(new Gltr(10_000));
        assertThat(known.solvedBy(new Gltr(0))).isEqualTo(kept);
        assertThat(kept).isLessThan(0.98 * known.least).isLessThan(1.01 * known.solvedBy(new Steihaug(1)));
    }
}
