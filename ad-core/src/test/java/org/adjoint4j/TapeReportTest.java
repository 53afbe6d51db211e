package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adjoint4j.TapeReport.Site;
import org.adjoint4j.internal.report.TapeReports;
import org.junit.jupiter.api.Test;

class TapeReportTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    record Parsed(long peakBytes, long shadowBytes, List<Site> sites) {}

    @Test
    void tableListsTheLargestFirstAndThenTheTotals() {
        TapeReport report = TapeReports.of(
                List.of(
                        new Site("Lib.java", -1, "Lib.f", 1_000_000_000, "two\nlines, 5%s"),
                        new Site("Model.java", 12, "Model.step", 3_000_000_000L, "`s` is overwritten")),
                400);
        assertThat(report.toString().lines())
                .containsExactly(
                        "        bytes   share  line           method      reason",
                        "3,000,000,000   75.0%  Model.java:12  Model.step  `s` is overwritten",
                        "1,000,000,000   25.0%  Lib.java       Lib.f       two lines, 5%s",
                        "4,000,000,000          total                      the tape at its largest",
                        "          400          shadows                    adjoints of intermediate results");
    }

    @Test
    void emptyReportHasTotalsOfZero() throws JsonProcessingException {
        TapeReport report = TapeReports.of(List.of(), 0);
        assertThat(report.toString()).containsPattern("0 +total");
        assertThat(JSON.readValue(report.toJson(), Parsed.class)).isEqualTo(new Parsed(0, 0, List.of()));
    }

    @Property(tries = 100, seed = "2")
    void jsonGivesAnyTextBack(@ForAll String text) throws JsonProcessingException {
        List<Site> sites = List.of(
                new Site(text, 3, "\"\\\n\t</script>", 1L << 40, "κ 𝛁"), new Site("A.java", -1, text, 8, text));
        String json = TapeReports.of(sites, 16).toJson();
        assertThat(JSON.readValue(json, Parsed.class)).isEqualTo(new Parsed((1L << 40) + 8, 16, sites));
        assertThat(json).isASCII().doesNotContain("<");
    }

    @Test
    void namesStayTextInHtml() {
        TapeReport.Site site = new TapeReport.Site("<script>.java", 7, "A.<init>", 1234, "`a<b` & $1 is 100%s");
        assertThat(TapeReports.of(List.of(site), 16).toHtml())
                .contains("1,234 bytes", "&lt;script&gt;.java:7", "A.&lt;init&gt;")
                .contains("<code>a&lt;b</code> &amp; $1 is 100%s")
                .doesNotContain("<script");
    }
}
