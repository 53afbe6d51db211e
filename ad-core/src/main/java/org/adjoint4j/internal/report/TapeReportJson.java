package org.adjoint4j.internal.report;

import java.util.HexFormat;
import java.util.stream.Collectors;
import org.adjoint4j.TapeReport;

/** Writes a tape report as JSON (RFC 8259), in ASCII so that it survives any encoding. */
public final class TapeReportJson {
    private TapeReportJson() {}

    public static String of(TapeReport report) {
        String sites = report.sites().stream().map(TapeReportJson::of).collect(Collectors.joining(",", "[", "\n]"));
        return "{\"peakBytes\": " + report.peakBytes() + ", \"shadowBytes\": " + report.shadowBytes() + ", \"sites\": "
                + sites + "}";
    }

    private static String of(TapeReport.Site site) {
        return "\n  {\"file\": " + quote(site.file())
                + ", \"line\": " + site.line()
                + ", \"method\": " + quote(site.method())
                + ", \"bytes\": " + site.bytes()
                + ", \"reason\": " + quote(site.reason())
                + "}";
    }

    private static String quote(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                json.append('\\').append(c);
            } else if (c < ' ' || c > '~' || c == '<') { // '<' could end the script element of a page
                json.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                json.append(c);
            }
        }
        return json.append('"').toString();
    }
}
