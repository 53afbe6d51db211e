package org.adjoint4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.adjoint4j.Objective;
import org.adjoint4j.benchmarks.manual.ManualAdjoints;
import org.adjoint4j.benchmarks.taped.TapedWorkloads;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.benchmarks.workloads.Workload;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual, taped and generated versions of a workload are one function with one gradient. */
class VersionsTest {
    static List<String> workloads() {
        return Subject.all().stream().map(Subject::name).toList();
    }

    @ParameterizedTest
    @MethodSource("workloads")
    void agreeAtTheMeasuredSize(String name) {
        Subject subject = Subject.named(name);
        Problem problem = subject.problem().get();
        double[] expected = Adjoint.of(problem.function()).gradient(problem.point());
        double value = problem.function().value(problem.point());

        for (Engine engine : Engine.values()) {
            // A second call, in case a version keeps something of the first.
            Objective version = engine.objective(subject, problem);
            double[] gradient = version.gradient(problem.point());
            boolean reorders = engine == Engine.PARALLEL || (engine != Engine.GENERATED && !subject.isOneOfTheTwelve());
            assertThat(version.valueAndGradient(problem.point(), gradient))
                    .as("%s", engine)
                    .isCloseTo(value, withinPercentage(reorders ? 1e-8 : 0));
            assertThat(Agreement.distance(expected, gradient)).as("%s", engine).isBetween(0.0, 1e-8);
        }
    }

    @ParameterizedTest
    @EnumSource
    void agreeAtOnePointAfterAnother(Workload workload) {
        Problem problem = workload.smallProblem();
        Objective generated = Adjoint.of(problem.function());
        Objective manual = ManualAdjoints.of(workload, problem);
        Objective taped = TapedWorkloads.of(workload, problem.data());
        Random random = new Random(1);

        for (int trial = 0; trial < 10; trial++) {
            double[] x = Arrays.stream(problem.point())
                    .map(value -> value + random.nextGaussian())
                    .toArray();
            assertAgrees(manual, problem, x, generated.gradient(x));
            assertAgrees(taped, problem, x, generated.gradient(x));

            double[] v = random.doubles(x.length, -1, 1).toArray();
            double[] expected = new double[x.length];
            double[] product = new double[x.length];
            taped.hessianVectorProduct(x, v, expected);
            generated.hessianVectorProduct(x, v, product);
            assertThat(Agreement.distance(expected, product)).as("the product").isLessThan(1e-10);
        }
    }

    private static void assertAgrees(Objective version, Problem problem, double[] x, double[] expected) {
        double[] gradient = new double[x.length];
        Arrays.fill(gradient, Double.NaN);

        assertThat(version.valueAndGradient(x, gradient))
                .as("%s", version)
                .isEqualTo(problem.function().value(x.clone()));
        assertThat(Agreement.distance(expected, gradient)).as("%s", version).isBetween(0.0, 1e-8);
    }
}
