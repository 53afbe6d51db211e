package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderTest {
    private static double tree(List<Double> terms, int span) {
        if (terms.size() == 1) {
            return terms.get(0);
        }
        double sum = 0;
        for (int first = 0; first < terms.size(); first += span) {
            sum += tree(terms.subList(first, Math.min(first + span, terms.size())), span / 8);
        }
        return sum;
    }

    private static boolean isSensitiveToOrder(List<Double> terms) {
        List<Double> swapped = new ArrayList<>(terms);
        Collections.reverse(swapped.subList(0, 8));
        return tree(terms, 64) != tree(swapped, 64)
                && tree(terms, 64) != terms.stream().reduce(0.0, Double::sum);
    }

    /** No level, one level and both levels on the executors. */
    @ParameterizedTest
    @CsvSource({"70, 1", "70, 20000", "14, 600000"})
    void theBitsAreThoseOfOneTreeWhereverItRunsAndWhicheverTaskEndsFirst(int partitions, int n) {
        Random random = new Random(1);
        List<Double> terms = Stream.generate(
                        () -> random.doubles(partitions, -1, 1).boxed().toList())
                .filter(OrderTest::isSensitiveToOrder)
                .findFirst()
                .orElseThrow();
        double expected = tree(terms, 64);
        double[] x = new double[n];
        x[n - 1] = 1;

        try (SparkObjective f = SparkObjective.ofRows(
                Sparks.context().parallelize(terms, partitions).map(OrderTest::late), (w, row) -> row * w[n - 1])) {
            double[] gradient = new double[n];
            assertThat(f.valueAndGradient(x, gradient)).isEqualTo(expected);
            assertThat(gradient[n - 1]).isEqualTo(expected);
            assertThat(f.value(x)).isEqualTo(expected);
        }
    }

    private static double late(double term) {
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(20_000_000));
        return term;
    }
}
