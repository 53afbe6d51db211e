package org.adjoint4j;

import java.util.Locale;
import java.util.stream.Collectors;

/** Lays a tape report out as a web page that needs no other file. */
final class TapeReportHtml {
    @SuppressWarnings("InlineFormatString") // a whole page
    private static final String PAGE = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Tape report</title>
            <style>
            :root { color-scheme: light dark; font-family: system-ui, sans-serif; }
            body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
            table { border-collapse: collapse; }
            th, td { padding: .4rem .8rem; border-bottom: 1px solid #8886; text-align: left; vertical-align: top; }
            th:first-child, td:first-child { text-align: right; font-variant-numeric: tabular-nums; }
            td:nth-child(2) { white-space: nowrap; }
            </style>
            <h1>Tape report</h1>
            <p>At its largest the tape holds %,d bytes. The adjoints of intermediate results take %,d more.</p>
            <table>
            <tr><th>bytes</th><th>share</th><th>line</th><th>method</th><th>reason</th></tr>
            %s</table>
            <p>A long time loop needs far less memory when it is written with <code>Checkpoint.loop</code> and
            differentiated by <code>Adjoint.of</code>.</p>
            </html>
            """;

    private TapeReportHtml() {}

    static String of(TapeReport report) {
        long peak = report.peakBytes();
        String rows = report.sites().stream().map(site -> row(site, peak)).collect(Collectors.joining());
        return String.format(Locale.ROOT, PAGE, peak, report.shadowBytes(), rows);
    }

    private static String row(TapeReport.Site site, long peak) {
        double share = (double) site.bytes() / Math.max(1, peak);
        return String.format(
                Locale.ROOT,
                "<tr><td>%,d</td><td><meter value=\"%.3f\"></meter> %.1f%%</td><td><code>%s</code></td>"
                        + "<td><code>%s</code></td><td>%s</td></tr>\n",
                site.bytes(),
                share,
                100 * share,
                text(site.line() < 0 ? site.file() : site.file() + ":" + site.line()),
                text(site.method()),
                text(site.reason()).replaceAll("`([^`]+)`", "<code>$1</code>"));
    }

    private static String text(String raw) {
        return raw.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("\\p{Cc}", " ");
    }
}
