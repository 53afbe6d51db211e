package org.adjoint4j.optim.internal.chart;

import static org.adjoint4j.internal.Html.text;
import static org.adjoint4j.optim.internal.Text.format;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Draws curves as SVG, for a page that has {@link #STYLE}. */
public final class Chart {
    /** Okabe and Ito's colours, which the colour-blind can tell apart, darkened or lightened to suit the page. */
    public static final String STYLE = """
            .c0 { color: #0072b2; } .c1 { color: #d55e00; } .c2 { color: #008a64; } .c3 { color: #b5578b; }
            .c4 { color: #a67200; } .c5 { color: var(--ink); }
            @media (prefers-color-scheme: dark) {
              .c0 { color: #56b4e9; } .c1 { color: #ff8a3d; } .c2 { color: #2fcf9f; } .c3 { color: #e79ac5; }
              .c4 { color: #f0e442; }
            }
            .chart { display: block; width: 100%; max-width: 34rem; }
            .chart text { fill: var(--faint); font-size: 12px; }
            .chart .grid { stroke: var(--rule); }
            .curve { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linejoin: round; }
            .end { fill: currentColor; }
            """;

    /** A named line through one or more points, whose x does not fall. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Curve(String name, double[] x, double[] y) {}

    private static final int COLOURS = 6;
    private static final List<String> DASHES = List.of("none", "6 3", "2 2", "8 2 2 2");
    private static final int WIDTH = 380;
    private static final int HEIGHT = 280;
    private static final int RIGHT = WIDTH - 22;
    private static final int TOP = 10;
    private static final int BOTTOM = HEIGHT - 42;

    /** Beyond this ratio of largest to smallest, an axis is logarithmic, or the small values would vanish. */
    private static final double WIDE_RANGE = 100;

    private final Axis across;
    private final Axis up;
    private final int left;
    private final StringBuilder svg = new StringBuilder();

    private Chart(Axis across, Axis up) {
        this.across = across;
        this.up = up;
        int longest = up.ticks().stream()
                .mapToInt(tick -> tick.label().length())
                .max()
                .orElseThrow();
        this.left = 12 + 8 * Math.max(4, longest);
    }

    /** If {@code fallsToZero}, the vertical axis is logarithmic, with zero drawn at its foot. */
    public static String svg(String title, String acrossName, List<Curve> curves, boolean fallsToZero) {
        Chart chart = new Chart(horizontal(curves), vertical(curves, fallsToZero));
        chart.svg.append(format(
                "<svg class=\"chart\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s against %s\">\n",
                WIDTH, HEIGHT, text(title), text(acrossName)));
        chart.grid(acrossName);
        for (int i = 0; i < curves.size(); i++) {
            chart.draw(i, curves.get(i));
        }
        return chart.svg.append("</svg>").toString();
    }

    /** A sample of the line that the curve at this position gets. */
    public static String key(int index) {
        return "<svg width=\"24\" height=\"10\" aria-hidden=\"true\">" + path(index, "M0 5H24") + "</path></svg>";
    }

    private static String path(int index, String points) {
        return format(
                "<path class=\"curve c%d\" stroke-dasharray=\"%s\" d=\"%s\">",
                index % COLOURS, DASHES.get(index / COLOURS % DASHES.size()), points);
    }

    /** Logarithmic if one run is so long that it would squeeze another out of sight. */
    private static Axis horizontal(List<Curve> curves) {
        DoubleSummaryStatistics ends = curves.stream()
                .mapToDouble(curve -> curve.x()[curve.x().length - 1])
                .summaryStatistics();
        return ends.getMax() > 20 * ends.getMin()
                ? Axis.logarithmic(1, ends.getMax())
                : Axis.linear(0, ends.getMax(), 1);
    }

    private static Axis vertical(List<Curve> curves, boolean fallsToZero) {
        double[] all = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.y()))
                .filter(Double::isFinite)
                .toArray();
        DoubleSummaryStatistics any = Arrays.stream(all).summaryStatistics();
        DoubleSummaryStatistics positive = Arrays.stream(all).filter(y -> y > 0).summaryStatistics();
        boolean wide = any.getMin() >= 0 && positive.getMax() > WIDE_RANGE * positive.getMin();
        if (positive.getCount() > 0 && (fallsToZero || wide)) {
            return Axis.logarithmic(positive.getMin(), positive.getMax());
        }
        return all.length == 0 ? Axis.linear(0, 0, 0) : Axis.linear(any.getMin(), any.getMax(), 0);
    }

    private void grid(String acrossName) {
        for (Axis.Tick tick : up.ticks()) {
            double y = y(tick.position());
            svg.append(format("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", left, y, RIGHT));
            label(left - 6, y + 4, "end", tick.label());
        }
        for (Axis.Tick tick : across.ticks()) {
            double x = x(tick.position());
            svg.append(format("<path class=\"grid\" d=\"M%.1f %dv5\"/>", x, BOTTOM));
            label(x, BOTTOM + 18, "middle", tick.label());
        }
        label(x(0.5), HEIGHT - 6, "middle", acrossName);
    }

    private void label(double x, double y, String anchor, String words) {
        svg.append(format("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text(words)));
    }

    private void draw(int index, Curve curve) {
        double[] xs = Arrays.stream(curve.x()).map(x -> x(across.position(x))).toArray();
        double[] ys = Arrays.stream(curve.y()).map(y -> y(up.position(y))).toArray();
        StringBuilder points = new StringBuilder();
        // Of the points within one unit of width, the ends and the extremes draw the same picture as all.
        for (int first = 0, next = 0; first < xs.length; first = next) {
            int lowest = first;
            int highest = first;
            for (; next < xs.length && (int) xs[next] == (int) xs[first]; next++) {
                lowest = ys[next] < ys[lowest] ? next : lowest;
                highest = ys[next] > ys[highest] ? next : highest;
            }
            IntStream.of(first, lowest, highest, next - 1)
                    .sorted()
                    .distinct()
                    .forEach(i -> points.append(format("%s%.1f %.1f", i == 0 ? "M" : "L", xs[i], ys[i])));
        }
        svg.append(path(index, points.toString())).append(format("<title>%s</title></path>\n", text(curve.name())));
        svg.append(format(
                "<circle class=\"end c%d\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/>\n",
                index % COLOURS, xs[xs.length - 1], ys[ys.length - 1]));
    }

    private double x(double position) {
        return left + position * (RIGHT - left);
    }

    private double y(double position) {
        return BOTTOM - position * (BOTTOM - TOP);
    }
}
