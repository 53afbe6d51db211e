package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class EdevTest {
    private static List<Double> ratios(String out, String solver) {
        return out.substring(out.indexOf(": " + solver + System.lineSeparator()))
                .lines()
                .skip(2)
                .limit(4)
                .map(row -> Double.valueOf(row.substring(row.lastIndexOf(' '))))
                .toList();
    }

    @Test
    void printsEveryMethodAndComesNearThePaper() {
        Outcome outcome = Outcome.ofExample("edev");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out()).contains("conmin", "Table 2: m1gc3", "Table 2: bfgs", "Table 4: m1qn3.c");
        assertThat(outcome.out()).containsPattern("EDEVB.1 +52 +46 +46 +46 +46 +45 +281 ");
        assertThat(ratios(outcome.out(), "m1qn3.b2"))
                .hasSize(4)
                .allSatisfy(r -> assertThat(r).isCloseTo(1, within(0.15)));
        assertThat(ratios(outcome.out(), "m1qn2.a"))
                .hasSize(4)
                .allSatisfy(r -> assertThat(r).isCloseTo(1, within(0.3)));
    }
}
