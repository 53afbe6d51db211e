package org.adjoint4j.benchmarks.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A κ means something only if the gradient that was timed is right. */
class GeneratedGradientTest {
    @ParameterizedTest
    @EnumSource
    void everyComponentMatchesCentralDifferences(Workload workload) {
        Problem problem = workload.smallProblem();
        double[] gradient = checkedGradient(problem);

        double largest = Arrays.stream(gradient).map(Math::abs).max().orElseThrow();
        assertThat(largest).isPositive();
        for (int i = 0; i < gradient.length; i++) {
            double[] axis = new double[gradient.length];
            axis[i] = 1;
            assertThat(gradient[i]).as("component %d", i).isCloseTo(slope(problem, axis), within(1e-7 * largest));
        }
    }

    @ParameterizedTest
    @EnumSource
    void atTheMeasuredSizeTheSlopeMatchesCentralDifferences(Workload workload) {
        Problem problem = workload.problem();
        double[] gradient = checkedGradient(problem);

        assertThat(Arrays.stream(gradient).map(Math::abs).min().orElseThrow()).isGreaterThan(Double.MIN_NORMAL);
        // Uphill in every component, so that the terms of the slope cannot cancel.
        double[] direction = new Samples(0).uniform(gradient.length, 0, 1);
        double slope = 0;
        for (int i = 0; i < gradient.length; i++) {
            direction[i] *= Math.signum(gradient[i]);
            slope += gradient[i] * direction[i];
        }
        assertThat(slope).isCloseTo(slope(problem, direction), within(1e-6 * slope));
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 25})
    void loopsNeedsAtMostAKilobyteOfTape(int ntimes) {
        Problem problem = Loops.problem(ntimes);

        assertThat(Adjoint.of(problem.function()).tapeReport(problem.point()).peakBytes())
                .isBetween(0L, 1024L);
    }

    /** Returns the gradient, having checked that the value is the plain one and that a second call repeats the first. */
    private static double[] checkedGradient(Problem problem) {
        double[] x = problem.point().clone();
        Adjoint adjoint = Adjoint.of(problem.function());
        double[] gradient = new double[x.length];
        Arrays.fill(gradient, Double.NaN);

        double value = adjoint.valueAndGradient(x, gradient);

        assertThat(Double.toHexString(value))
                .isEqualTo(Double.toHexString(problem.function().value(x.clone())));
        assertThat(x).isEqualTo(problem.point());
        assertThat(adjoint.gradient(x)).isEqualTo(gradient);
        return gradient;
    }

    /** A central difference of fourth order. */
    private static double slope(Problem problem, double[] direction) {
        double h = 1e-6;
        double near = valueAt(problem, h, direction) - valueAt(problem, -h, direction);
        double far = valueAt(problem, 2 * h, direction) - valueAt(problem, -2 * h, direction);
        return (8 * near - far) / (12 * h);
    }

    private static double valueAt(Problem problem, double step, double[] direction) {
        double[] x = new double[direction.length];
        Arrays.setAll(x, i -> problem.point()[i] + step * direction[i]);
        return problem.function().value(x);
    }
}
