package org.adjoint4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class KappaTableTest {
    private final StringWriter text = new StringWriter();
    private final KappaTable table = new KappaTable(new PrintWriter(text), "Title");

    private void add(String name, double byJmh, double byHarness) {
        table.add(new KappaTable.Row(name, "n=1", 1000, 2000, byJmh, byHarness, 0.1, 64));
    }

    @Test
    void summarisesEachMethodApart() {
        add("first", 2, 1.5);
        add("second", 8, 6.5);

        assertThat(table.finish()).isTrue();
        assertThat(text.toString().replaceAll(" +", " "))
                .containsPattern("\\|(-+\\|){2}(-+:\\|){5}")
                .contains("| first | n=1 | 1.00 | 2.00 | 2.00 | 1.50 ± 0.10 | 64 |")
                .contains("| geometric mean | | | | 4.00 | 3.12 | |")
                .contains("| worst | | | | 8.00 | 6.50 | |")
                .contains("within 25% of JMH; the furthest is first");
    }

    @Test
    void claimsNothingForJmhWhenItDidNotRun() {
        add("first", Double.NaN, 1);
        add("second", Double.NaN, 9);

        assertThat(table.finish()).isTrue();
        assertThat(text.toString())
                .containsPattern("geometric mean[ |]+-[ |]+3.00")
                .doesNotContain("within");
    }

    @Test
    void aRefusalCannotImproveTheMean() {
        add("first", 1, 1);
        add("second", 1, 1);
        table.addRefusal("third", "n=1", "Third.java:7: a native call\n  why: it has no bytecode");

        assertThat(table.finish()).isFalse();
        assertThat(text.toString()).contains("refused: Third.java:7", "1 of 3").doesNotContain("geometric mean");
    }
}
