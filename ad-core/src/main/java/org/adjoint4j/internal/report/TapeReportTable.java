package org.adjoint4j.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adjoint4j.TapeReport;

/** Lays a tape report out as a table. */
public final class TapeReportTable {
    private record Row(String bytes, String share, String place, String method, String reason) {}

    private TapeReportTable() {}

    public static String of(TapeReport report) {
        long peak = report.peakBytes();
        List<Row> rows = new ArrayList<>();
        rows.add(new Row("bytes", "share", "line", "method", "reason"));
        for (TapeReport.Site site : report.sites()) {
            String share = String.format(Locale.ROOT, "%.1f%%", 100.0 * site.bytes() / Math.max(1, peak));
            String place = printable(place(site));
            rows.add(new Row(grouped(site.bytes()), share, place, printable(site.method()), printable(site.reason())));
        }
        rows.add(new Row(grouped(peak), "", "total", "", "the tape at its largest"));
        rows.add(new Row(grouped(report.shadowBytes()), "", "shadows", "", "adjoints of intermediate results"));
        String layout = "%" + width(rows, Row::bytes) + "s  %6s  %-" + width(rows, Row::place) + "s  %-"
                + width(rows, Row::method) + "s  %s";
        return rows.stream()
                .map(row -> layout.formatted(row.bytes(), row.share(), row.place(), row.method(), row.reason()))
                .collect(Collectors.joining("\n"));
    }

    static String place(TapeReport.Site site) {
        return site.line() < 0 ? site.file() : site.file() + ":" + site.line();
    }

    private static int width(List<Row> rows, Function<Row, String> column) {
        return rows.stream().map(column).mapToInt(String::length).max().orElseThrow();
    }

    private static String grouped(long bytes) {
        return String.format(Locale.ROOT, "%,d", bytes);
    }

    /** A name in a class file may hold line breaks and terminal escapes. */
    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
