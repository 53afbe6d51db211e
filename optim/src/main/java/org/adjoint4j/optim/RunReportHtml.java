package org.adjoint4j.optim;

import static org.adjoint4j.internal.Html.text;
import static org.adjoint4j.optim.internal.Text.format;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.adjoint4j.internal.Html;
import org.adjoint4j.optim.RunReport.Entry;
import org.adjoint4j.optim.internal.chart.Chart;

/** Lays runs out as a web page. */
final class RunReportHtml {
    private static final String STYLE = Chart.STYLE + """
            .charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); gap: 0 1.5rem; }
            .legend { display: flex; flex-wrap: wrap; gap: .2rem 1.5rem; margin: .5rem 0 0; }
            .name { min-width: 9rem; overflow-wrap: anywhere; }
            .points { width: auto; }
            .met { color: var(--good); } .unmet { color: var(--warm); }
            .split { min-width: 8rem; height: .8rem; margin-top: .3rem; background: var(--rule); }
            .split div { height: 100%; background: var(--faint); }
            """;

    private final List<Entry> runs;
    private final StringBuilder html = new StringBuilder();

    private RunReportHtml(List<Entry> runs) {
        this.runs = runs;
    }

    static String of(String title, List<Entry> runs, List<String> variables) {
        RunReportHtml page = new RunReportHtml(runs);
        page.outcomes();
        page.charts();
        page.times();
        page.reasons();
        if (!variables.isEmpty()) {
            page.points(variables);
        }
        return Html.page(title, STYLE, page.html);
    }

    private void outcomes() {
        startTable("outcomes", "<th>status</th>", "value", "gradient", "iterations", "evaluations", "Hessian products");
        for (int i = 0; i < runs.size(); i++) {
            Result result = runs.get(i).result();
            row(
                    i,
                    "<td>" + status(result) + "</td>",
                    format("%.10g", result.value()),
                    format("%.1e", result.figures().gradientNorm()),
                    format("%,d", result.iterations()),
                    format("%,d", result.evaluations()),
                    format("%,d", result.hessianProducts()));
        }
        html.append("</table></div>\n");
    }

    private void charts() {
        double lowest =
                runs.stream().mapToDouble(run -> run.result().value()).min().orElseThrow();
        html.append("<div class=\"charts\">\n");
        chart("Value", Progress::value, false);
        // Near a minimum of zero, the first chart already shows the last digits.
        if (lowest < 0 || lowest > 1e-8 * runs.get(0).result().history().get(0).value()) {
            double rounding = 1e-14 * Math.abs(lowest);
            chart("Value above the lowest found", row -> Math.max(row.value() - lowest, rounding), true);
        }
        chart("Gradient, largest entry", Progress::gradientNorm, true);
        html.append("</div>\n<p class=\"legend\">");
        for (int i = 0; i < runs.size(); i++) {
            html.append("<span>").append(name(i)).append("</span> ");
        }
        html.append("</p>\n");
    }

    private void chart(String title, ToDoubleFunction<Progress> figure, boolean fallsToZero) {
        boolean products = runs.stream().anyMatch(run -> run.result().hessianProducts() > 0);
        List<Chart.Curve> curves = runs.stream()
                .map(run -> {
                    List<Progress> rows = run.result().history();
                    ToDoubleFunction<Progress> calls = row -> (double) (row.evaluations() + row.hessianProducts());
                    return new Chart.Curve(
                            run.name(),
                            rows.stream().mapToDouble(calls).toArray(),
                            rows.stream().mapToDouble(figure).toArray());
                })
                .toList();
        String across = products ? "evaluations and Hessian products" : "evaluations";
        html.append(format("<div><h2>%s</h2>\n%s</div>\n", title, Chart.svg(title, across, curves, fallsToZero)));
    }

    private void times() {
        html.append("<h2>Where the time went</h2>\n");
        startTable("times", "<th>the function's share</th>", "", "in the function", "in the solver", "in all");
        for (int i = 0; i < runs.size(); i++) {
            Duration all = runs.get(i).result().time();
            Duration inside = runs.get(i).result().objectiveTime();
            double percent = 100.0 * inside.toNanos() / Math.max(1, all.toNanos());
            String bar = format("<td><div class=\"split\"><div style=\"width: %.1f%%\"></div></div></td>", percent);
            row(i, bar, format("%.0f%%", percent), time(inside), time(all.minus(inside)), time(all));
        }
        html.append("</table></div>\n");
    }

    private void reasons() {
        html.append(runs.size() == 1 ? "<h2>Why it stopped</h2>\n" : "<h2>Why they stopped</h2>\n");
        for (int i = 0; i < runs.size(); i++) {
            Result result = runs.get(i).result();
            String solver = runs.get(i).name().equals(result.solver()) ? "" : " (" + text(result.solver()) + ")";
            html.append(format("<p>%s%s, %s: %s.</p>\n", name(i), solver, status(result), text(result.message())));
        }
    }

    private void points(List<String> variables) {
        html.append("<h2>Variables</h2>\n<div class=\"scroll\"><table class=\"points\">\n<tr><th></th>");
        for (int i = 0; i < runs.size(); i++) {
            html.append(format("<th class=\"number\">%s</th>", name(i)));
        }
        List<double[]> points = runs.stream().map(run -> run.result().point()).toList();
        for (int j = 0; j < variables.size(); j++) {
            html.append(format("</tr>\n<tr><td class=\"name\">%s</td>", text(variables.get(j))));
            for (double[] point : points) {
                html.append(format("<td class=\"number\">%s</td>", j < point.length ? format("%.7g", point[j]) : ""));
            }
        }
        html.append("</tr>\n</table></div>\n");
    }

    private void startTable(String kind, String second, String... numbers) {
        html.append(format("<div class=\"scroll\"><table class=\"%s\">\n<tr><th>run</th>%s", kind, second));
        for (String heading : numbers) {
            html.append(format("<th class=\"number\">%s</th>", heading));
        }
        html.append("</tr>\n");
    }

    private void row(int run, String second, String... numbers) {
        html.append(format("<tr><td class=\"name\">%s</td>%s", name(run), second));
        for (String number : numbers) {
            html.append(format("<td class=\"number\">%s</td>", number));
        }
        html.append("</tr>\n");
    }

    private String name(int run) {
        return Chart.key(run) + " " + text(runs.get(run).name());
    }

    private static String status(Result result) {
        boolean met = result.converged() || result.status() == Status.TARGET_REACHED;
        String words = result.status().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        return format("<strong class=\"%s\">%s</strong>", met ? "met" : "unmet", words);
    }

    private static String time(Duration duration) {
        double seconds = duration.toNanos() / 1e9;
        return seconds < 1 ? format("%.1f ms", 1000 * seconds) : format("%,.2f s", seconds);
    }
}
