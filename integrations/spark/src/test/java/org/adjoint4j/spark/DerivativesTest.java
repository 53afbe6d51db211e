package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DerivativesTest {
    @Property(tries = 12, seed = "9", shrinking = ShrinkingMode.OFF)
    void bothKindsOfLossMatchTheFormulas(
            @ForAll long seed,
            @ForAll @IntRange(max = 10_000) int rows,
            @ForAll @IntRange(min = 1, max = 2000) int n,
            @ForAll @IntRange(min = 1, max = 11) int partitions) {
        List<Sample> samples = Sample.draw(seed, rows, n);
        JavaRDD<Sample> data = Sparks.context().parallelize(samples, partitions);
        try (SparkObjective byRow = SparkObjective.ofRows(data, Sample::loss);
                SparkObjective byPartition = SparkObjective.ofPartitions(data, Sample::total)) {
            assertMatchesFormulas(byRow, samples, n);
            assertMatchesFormulas(byPartition, samples, n);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4095, 4096, 4097, 16_385})
    void noRowIsLostAtTheEdgeOfABlock(int rows) {
        List<Sample> samples = Sample.draw(1, rows, 5000);
        try (SparkObjective f = SparkObjective.ofRows(Sparks.context().parallelize(samples, 1), Sample::loss)) {
            assertMatchesFormulas(f, samples, 5000);
        }
    }

    static void assertMatchesFormulas(Objective f, List<Sample> samples, int n) {
        double[] x = Sample.point(2, n);
        double[] v = Sample.point(3, n);
        double[] gradient = Sample.point(4, n);
        double[] product = Sample.point(5, n);

        double value = f.valueAndGradient(x, gradient);
        f.hessianVectorProduct(x, v, product);

        assertThat(value).isCloseTo(Sample.total(x, samples), within(1e-9)).isEqualTo(f.value(x));
        assertThat(gradient).containsExactly(Sample.gradient(x, samples), within(1e-9));
        assertThat(product).containsExactly(Sample.product(x, v, samples), within(1e-9));
        assertThat(x).isEqualTo(Sample.point(2, n));
    }

    @Test
    void emptyPartitionsAddNothingAndAreNotShownToTheLoss() {
        JavaRDD<Double> two = Sparks.context().parallelize(List.of(2.0, 5.0), 7);
        try (SparkObjective f = SparkObjective.ofPartitions(two, (x, rows) -> 1 + x[0] * rows.get(0))) {
            double[] gradient = {Double.NaN};
            assertThat(f.valueAndGradient(new double[] {3}, gradient)).isEqualTo(23);
            assertThat(gradient).containsExactly(7);
        }
        try (SparkObjective none = SparkObjective.ofRows(Sparks.context().<Sample>emptyRDD(), Sample::loss)) {
            assertMatchesFormulas(none, List.of(), 3);
        }
    }

    @Test
    void aPartitionLossSeesAllItsRowsInOrder() {
        List<Double> series = Arrays.stream(Sample.point(1, 10_000)).boxed().toList();
        double lagged = 0;
        for (int i = 1; i < series.size(); i++) {
            lagged += i == 5000 ? 0 : series.get(i) * series.get(i - 1);
        }
        try (SparkObjective f = SparkObjective.ofPartitions(Sparks.context().parallelize(series, 2), (x, rows) -> {
            double sum = 0;
            for (int i = 1; i < rows.size(); i++) {
                sum += x[0] * rows.get(i) * rows.get(i - 1);
            }
            return sum;
        })) {
            assertThat(f.gradient(new double[] {1})[0]).isCloseTo(lagged, within(1e-10));
        }
    }

    @Test
    void penaltiesAreAddedOnceAndNeedNotBeSerializable() {
        Optional<Double> notSerializable = Optional.of(1.0);
        try (SparkObjective data = SparkObjective.ofRows(
                Sparks.context().parallelize(List.of(1.0, 2.0, 3.0), 3), (x, row) -> row * x[0] * x[1])) {
            SparkObjective f = data.plus(x -> notSerializable.get() * x[0] * x[0] * x[0])
                    .plus(Tape.objective(x -> x[1].times(x[1])));
            double[] inPlace = {2, 5};
            double[] product = {1, 10};

            f.hessianVectorProduct(new double[] {2, 5}, product, product);

            assertThat(f.valueAndGradient(inPlace, inPlace)).isEqualTo(60 + 8 + 25);
            assertThat(inPlace).containsExactly(30 + 12, 12 + 10);
            assertThat(product).containsExactly(60 + 12, 6 + 20);
            assertThat(f.value(new double[] {2, 5})).isEqualTo(93);
            assertThat(data.value(new double[] {2, 5})).isEqualTo(60);
        }
    }

    @Test
    void whatTheLossCapturesIsReadAtEachCall() {
        double[] weight = {1};
        try (SparkObjective f =
                SparkObjective.ofRows(Sparks.context().parallelize(List.of(3.0)), (x, row) -> weight[0] * row * x[0])) {
            assertThat(f.gradient(new double[1])).containsExactly(3);
            weight[0] = 2;
            assertThat(f.gradient(new double[1])).containsExactly(6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lbfgs", "newton-cg", "trust-exact", "cg-hz"})
    void solversFindWhereTheFormulasGradientVanishes(String solver) {
        List<Sample> samples = Sample.draw(1, 300, 3);
        try (SparkObjective f = SparkObjective.ofRows(Sparks.context().parallelize(samples, 2), Sample::loss)) {
            Result result = Optim.minimizer()
                    .solver(Solver.named(solver))
                    .gradientTolerance(1e-6)
                    .minimize(f, new double[3]);

            assertThat(result.converged()).isTrue();
            assertThat(Sample.gradient(result.point(), samples)).containsExactly(new double[3], within(2e-6));
        }
    }
}
