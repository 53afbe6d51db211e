package org.adjoint4j.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class ComparisonTableTest {
    private static final List<Column> COLUMNS =
            List.of(Column.GENERATED, Column.MANUAL, Column.TAPE, Column.HIPPARCHUS);
    private static final List<Timings> ROWS = List.of(
            new Timings(
                    Subject.named("loops"),
                    1000,
                    Map.of(Column.GENERATED, 2e3, Column.MANUAL, 1e3, Column.TAPE, 2e4, Column.HIPPARCHUS, 1e4)),
            new Timings(
                    Subject.named("lse"), 2000, Map.of(Column.GENERATED, 16e3, Column.MANUAL, 2e3, Column.TAPE, 1e4)));

    @Test
    void dividesByTheValueLeavesGapsOutOfTheMeanAndSaysWhereARivalWins() {
        StringWriter text = new StringWriter();
        ComparisonTable table = new ComparisonTable(new PrintWriter(text), COLUMNS);

        ROWS.forEach(table::add);
        table.finish();

        assertThat(text.toString().replaceAll(" +", " "))
                .contains("| lse | n=160000 | 2.00 | 8.00 | 1.00 | 5.00 | - | 8.00 |")
                .contains("| geometric mean | 2 on arrays | | 4.00 | 1.00 | 10.0 | - | 4.00 |")
                .contains("Hipparchus is faster than the tape on loops.")
                .doesNotContain("faster than the generated");
    }

    @Test
    void theChartPlacesEqualRatiosEquallyFarApart() throws Exception {
        Document chart = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(KappaChart.svg(ROWS, COLUMNS).getBytes(UTF_8)));

        double doubling = x(chart, "loops, generated: 2.00") - x(chart, "loops, manual: 1.00");
        assertThat(doubling).isGreaterThan(50);
        assertThat(x(chart, "loops, tape: 20.0") - x(chart, "loops, Hipparchus: 10.0"))
                .isCloseTo(doubling, within(0.2));
    }

    private static double x(Document chart, String title) throws Exception {
        String transform =
                XPathFactory.newInstance().newXPath().evaluate("//g[title='" + title + "']/@transform", chart);
        return Double.parseDouble(transform.substring("translate(".length(), transform.indexOf(' ')));
    }

    @Test
    void aRivalsWrongGradientIsNotTimed() {
        for (double[] wrong : new double[][] {{1, 2.001}, {1, Double.NaN}, {1}}) {
            assertThatIllegalStateException().isThrownBy(() -> Agreement.require("it", new double[] {1, 2}, wrong));
        }
    }
}
