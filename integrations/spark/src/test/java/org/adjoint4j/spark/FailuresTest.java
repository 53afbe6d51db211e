package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;

class FailuresTest {
    private static final List<Consumer<Objective>> EVALUATIONS = List.of(
            f -> f.value(new double[] {1, 1}),
            f -> f.gradient(new double[] {1, 1}),
            f -> f.hessianVectorProduct(new double[] {1, 1}, new double[] {1, 1}, new double[2]));

    private static JavaRDD<Integer> zeroToFive() {
        return Sparks.context().parallelize(List.of(0, 1, 2, 3, 4, 5), 6);
    }

    static int nextLine() {
        return new Throwable().getStackTrace()[1].getLineNumber() + 1;
    }

    static void assertPassesThrough(Throwable thrown, String file, int line) {
        assertThat(thrown.getStackTrace())
                .anyMatch(frame -> file.equals(frame.getFileName()) && frame.getLineNumber() == line);
    }

    @Test
    void theFirstPartitionsExceptionArrivesWithItsLineAndTheObjectiveWorksAgain() {
        int line = nextLine();
        RowLoss<Integer> loss = (x, i) -> x[i] * x[i];
        try (SparkObjective f = SparkObjective.ofRows(zeroToFive(), loss)) {
            for (Consumer<Objective> evaluation : EVALUATIONS) {
                Throwable thrown = catchThrowable(() -> evaluation.accept(f));

                assertThat(thrown)
                        .isInstanceOf(ArrayIndexOutOfBoundsException.class)
                        .hasMessage("Index 2 out of bounds for length 2");
                assertPassesThrough(thrown, "FailuresTest.java", line);
                assertThat(thrown.getSuppressed()[0]).hasMessageContaining("partition 2");
            }
            assertThat(f.gradient(new double[] {1, 2, 3, 4, 5, 6})).containsExactly(2, 4, 6, 8, 10, 12);
        }
    }

    @Test
    void aRefusalNamesTheUsersLine() {
        int line = nextLine();
        RowLoss<Integer> loss = (x, i) -> BigDecimal.valueOf(x[0]).doubleValue();
        try (SparkObjective f = SparkObjective.ofRows(zeroToFive(), loss)) {
            assertThatThrownBy(() -> f.gradient(new double[1]))
                    .isInstanceOf(NotDifferentiableException.class)
                    .hasMessageStartingWith("FailuresTest.java:" + line + ": cannot differentiate");
            assertThat(f.value(new double[] {2})).isEqualTo(12);
        }
    }

    @SuppressWarnings({"serial", "UnusedVariable", "DoNotCallSuggester"})
    private static final class Heavy extends RuntimeException {
        final Optional<String> notSerializable = Optional.of("");

        Heavy() {
            super("too heavy");
        }

        static double raise() {
            throw new Heavy();
        }
    }

    @Test
    void anExceptionThatCannotTravelKeepsItsTextAndItsLine() {
        int line = nextLine();
        PartitionLoss<Integer> loss = (x, rows) -> x[0] * Heavy.raise();
        try (SparkObjective f = SparkObjective.ofPartitions(zeroToFive(), loss)) {
            Throwable thrown = catchThrowable(() -> f.gradient(new double[1]));

            assertThat(thrown).hasMessageEndingWith("Heavy: too heavy");
            assertPassesThrough(thrown, "FailuresTest.java", line);
        }
    }

    @Test
    void aRowLossMayNotWriteToXButAPartitionLossHasItsOwn() {
        try (SparkObjective byRow = SparkObjective.ofRows(zeroToFive(), (x, i) -> x[0] *= 2);
                SparkObjective byPartition = SparkObjective.ofPartitions(zeroToFive(), (x, rows) -> x[0] *= 2)) {
            for (Consumer<Objective> evaluation : EVALUATIONS) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> evaluation.accept(byRow))
                        .withMessageContaining("wrote to x");
            }
            double[] x = {1};
            assertThat(byPartition.value(x)).isEqualTo(12);
            assertThat(byPartition.gradient(x)).containsExactly(12);
            assertThat(x).containsExactly(1);
        }
    }

    @Test
    void sparkReportsACaptureThatCannotBeSentAndRowsThatCannotBeRead() {
        Optional<Double> weight = Optional.of(1.0);
        try (SparkObjective captures = SparkObjective.ofRows(zeroToFive(), (x, i) -> weight.get());
                SparkObjective unread = SparkObjective.ofRows(zeroToFive().map(i -> 1 / i), (x, i) -> x[0])) {
            assertThatThrownBy(() -> captures.value(new double[1]))
                    .isInstanceOf(SparkException.class)
                    .hasMessageContaining("not serializable")
                    .hasStackTraceContaining("java.util.Optional");
            assertThatThrownBy(() -> unread.value(new double[1]))
                    .isInstanceOf(SparkException.class)
                    .hasCauseInstanceOf(ArithmeticException.class);
        }
    }

    @Test
    void unequalLengthsAreNamed() {
        try (SparkObjective f = SparkObjective.ofRows(zeroToFive(), (x, i) -> x[0])) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> f.valueAndGradient(new double[2], new double[3]))
                    .withMessage("gradient has length 3, but x has length 2");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> f.hessianVectorProduct(new double[2], new double[1], new double[2]))
                    .withMessageStartingWith("v has length 1");
        }
    }
}
