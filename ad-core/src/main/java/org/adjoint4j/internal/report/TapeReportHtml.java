package org.adjoint4j.internal.report;

import static org.adjoint4j.internal.Html.text;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapeReport.Site;
import org.adjoint4j.internal.Html;
import org.adjoint4j.internal.report.SourceExcerpts.Excerpt;

/** Lays a tape report out as a web page: the source with its bytes, advice, and a table of all lines. */
public final class TapeReportHtml {
    private static final String STYLE = """
            .source { background: var(--panel); border-radius: 6px; padding: .5rem 0; }
            .source td { border: 0; padding: 0 .6rem; }
            .source .code { width: 100%; white-space: pre; tab-size: 4; }
            .held, .why { background: var(--warm-panel); }
            .held .bytes { color: var(--warm); font-weight: 600; }
            .why td { color: var(--warm); font-size: .87rem; padding-bottom: .25rem; }
            .why div { max-width: min(48rem, 70vw); }
            .bar { width: 4rem; height: .55rem; margin-top: .45rem; background: var(--rule); }
            .bar div { height: 100%; background: var(--warm); }
            .place { white-space: nowrap; }
            .reason { min-width: 16rem; }
            """;

    /** About two screens. In a longer method, only the lines near a site are shown. */
    private static final int LONGEST_WHOLE_METHOD = 80;

    private static final int CONTEXT = 6; // lines on each side of a site: enough for the loop around it
    private static final double SHARE_WORTH_ADVICE = 0.05; // a smaller saving is not worth a rewrite

    private final TapeReport report;
    private final long peak;
    private final StringBuilder html = new StringBuilder();

    private TapeReportHtml(TapeReport report) {
        this.report = report;
        this.peak = report.peakBytes();
    }

    public static String of(TapeReport report, List<List<Path>> sourcePlaces) {
        TapeReportHtml page = new TapeReportHtml(report);
        Map<Excerpt, List<Site>> excerpts = SourceExcerpts.of(report.sites(), sourcePlaces);
        page.add(
                "<p>At its largest the tape holds <strong>%,d bytes</strong>%s. The adjoints of intermediate results"
                        + " take %,d more.</p>\n",
                page.peak, rounded(page.peak), report.shadowBytes());
        excerpts.forEach(page::source);
        page.advice();
        page.table(excerpts.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
        return Html.page("Tape report", STYLE, page.html);
    }

    private static String rounded(long bytes) {
        int power = Math.min(4, (Long.toString(bytes).length() - 1) / 3);
        return power < 2
                ? ""
                : String.format(Locale.ROOT, " (%.1f %cB)", bytes / Math.pow(1000, power), "MGT".charAt(power - 2));
    }

    private void source(Excerpt excerpt, List<Site> sites) {
        String method = sites.get(0).method().replaceFirst("\\.lambda\\$([^$]+)\\$.*", ".$1");
        add("<h2><code>%s</code> <span class=\"faint\">in %s</span></h2>\n", text(method), text(excerpt.file()));
        add("<div class=\"source scroll\"><table>\n");
        List<String> lines =
                String.join("\n", excerpt.lines()).stripIndent().lines().toList();
        Map<Integer, List<Site>> bySourceLine = sites.stream().collect(Collectors.groupingBy(Site::line));
        boolean skipping = false;
        for (int i = 0; i < lines.size(); i++) {
            int number = excerpt.first() + i;
            boolean shown = i == 0
                    || lines.size() <= LONGEST_WHOLE_METHOD
                    || sites.stream().anyMatch(site -> Math.abs(site.line() - number) <= CONTEXT);
            if (shown) {
                line(number, lines.get(i), bySourceLine.getOrDefault(number, List.of()));
            } else if (!skipping) {
                add("<tr><td colspan=\"2\"></td><td class=\"number faint\">&#8942;</td><td></td></tr>\n");
            }
            skipping = !shown;
        }
        add("</table></div>\n");
    }

    private void line(int number, String code, List<Site> sites) {
        long bytes = sites.stream().mapToLong(Site::bytes).sum();
        if (sites.isEmpty()) {
            add("<tr><td colspan=\"2\"></td>");
        } else {
            add("<tr class=\"held\"><td class=\"number bytes\">%,d</td><td>%s</td>", bytes, bar(bytes));
        }
        add("<td class=\"number faint\">%d</td><td class=\"code\"><code>%s</code></td></tr>\n", number, text(code));
        for (Site site : sites) {
            add(
                    "<tr class=\"why\"><td colspan=\"3\"></td><td><div style=\"margin-left: %dch\">%s</div></td></tr>\n",
                    Math.min(24, code.length() - code.stripLeading().length()), prose(site.reason()));
        }
    }

    private void advice() {
        add("<h2>Advice</h2>\n");
        TapeAdvice.needless(report).ifPresent(remark -> add("<p>%s</p>\n", text(remark)));
        Map<String, List<Site>> tips = report.sites().stream()
                .collect(Collectors.groupingBy(TapeAdvice::on, LinkedHashMap::new, Collectors.toList()));
        tips.forEach((tip, sites) -> {
            double share = share(sites.stream().mapToLong(Site::bytes).sum());
            if (share >= SHARE_WORTH_ADVICE) {
                String place = text(TapeReportTable.place(sites.get(0)));
                String more = sites.size() == 1 ? "" : " and " + (sites.size() - 1) + " more";
                add("<p><strong>%.0f%%</strong>, at <code>%s</code>%s: %s</p>\n", 100 * share, place, more, prose(tip));
            }
        });
    }

    private void table(Set<Site> withSource) {
        if (report.sites().isEmpty()) {
            return;
        }
        add("<h2>All lines</h2>\n<div class=\"scroll\"><table class=\"lines\">\n");
        add("<tr><th class=\"number\">bytes</th><th colspan=\"2\">share</th><th>line</th><th>method</th>"
                + "<th>reason</th></tr>\n");
        for (Site site : report.sites()) {
            add("<tr><td class=\"number\">%,d</td><td>%s</td>", site.bytes(), bar(site.bytes()));
            add("<td class=\"number\">%.1f%%</td>", 100 * share(site.bytes()));
            add("<td class=\"place\"><code>%s</code></td>", text(TapeReportTable.place(site)));
            add("<td><code>%s</code></td>", text(site.method()));
            add("<td class=\"reason\">%s</td></tr>\n", prose(site.reason()));
        }
        add("</table></div>\n");
        String missing = report.sites().stream()
                .filter(site -> !withSource.contains(site))
                .map(Site::file)
                .distinct()
                .collect(Collectors.joining(", "));
        if (!missing.isEmpty()) {
            add(
                    "<p class=\"faint\">No source, or more than one, fits the lines of %s. Pass its folder to"
                            + " <code>toHtml</code>.</p>\n",
                    text(missing));
        }
    }

    private double share(long bytes) {
        return (double) bytes / Math.max(1, peak);
    }

    private String bar(long bytes) {
        return String.format(
                Locale.ROOT, "<div class=\"bar\"><div style=\"width: %.1f%%\"></div></div>", 100 * share(bytes));
    }

    private static String prose(String sentence) {
        return text(sentence).replaceAll("`([^`]+)`", "<code>$1</code>");
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private void add(String template, Object... arguments) {
        html.append(String.format(Locale.ROOT, template, arguments));
    }
}
