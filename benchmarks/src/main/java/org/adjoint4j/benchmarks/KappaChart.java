package org.adjoint4j.benchmarks;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Draws κ as SVG: a row for each workload, and on it a mark for each way to the gradient, on a logarithmic axis. */
final class KappaChart {
    private static final int WIDTH = 860;
    private static final int LEFT = 110;
    private static final int RIGHT = WIDTH - 30;
    private static final int TOP = 70;
    private static final int ROW = 26;
    private static final int[] TICKS_IN_A_DECADE = {1, 2, 5};

    // Shapes differ as well as colours (Okabe and Ito's), so that the chart can be read without colour.
    private static final List<String> MARKS = List.of(
            "<circle r='6' fill='#0072b2'/>",
            "<circle r='5' fill='none' stroke='#0072b2' stroke-width='1.5'/>",
            "<path d='M0-9V9' stroke='#000' stroke-width='2.5'/>",
            "<path d='M-5-5H5V5H-5Z' fill='#009e73'/>",
            "<path d='M0-6L6 5H-6Z' fill='#d55e00'/>",
            "<path d='M0 6L6-5H-6Z' fill='none' stroke='#d55e00' stroke-width='1.5'/>",
            "<path d='M0-7L6 0L0 7L-6 0Z' fill='#cc79a7'/>");

    private final List<Timings> rows;
    private final List<Column> columns;
    private final double least;
    private final double most;
    private final StringBuilder svg = new StringBuilder();

    private KappaChart(List<Timings> rows, List<Column> chosen) {
        this.rows = rows;
        columns = chosen.stream().filter(column -> column != Column.PRODUCT).toList();
        DoubleSummaryStatistics range = rows.stream()
                .flatMapToDouble(row -> columns.stream().mapToDouble(row::kappa))
                .filter(Double::isFinite)
                .summaryStatistics();
        least = Math.min(1, range.getMin()) / 1.2;
        most = Math.max(2, range.getMax()) * 1.2;
    }

    static String svg(List<Timings> rows, List<Column> columns) {
        return new KappaChart(rows, columns).draw();
    }

    private String draw() {
        int bottom = TOP + ROW * rows.size();
        int height = bottom + 50;
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' role='img'",
                WIDTH, height);
        add(" font-family='sans-serif' font-size='13'><title>The cost of a gradient</title>");
        add("<rect width='100%%' height='100%%' fill='#fff'/>");
        text(LEFT, 22, "start", "The cost of a gradient (" + MarkdownTable.machine() + ")");
        drawLegend();
        drawAxis(bottom);
        for (int i = 0; i < rows.size(); i++) {
            drawRow(rows.get(i), TOP + ROW * i + ROW / 2);
        }
        add("</svg>");
        return svg.toString();
    }

    private void drawLegend() {
        int x = LEFT + 6;
        for (Column column : columns) {
            mark(column, x, 48, column.title);
            text(x + 12, 52, "start", column.title);
            x += 38 + 7 * column.title.length();
        }
    }

    private void drawAxis(int bottom) {
        for (int decade = (int) Math.floor(Math.log10(least)); decade < Math.log10(most); decade++) {
            for (int digit : TICKS_IN_A_DECADE) {
                double tick = digit * Math.pow(10, decade);
                if (tick >= least && tick <= most) {
                    add("<path d='M%.1f %dV%d' stroke='%s'/>", x(tick), TOP, bottom, tick == 1 ? "#888" : "#ddd");
                    text(
                            x(tick),
                            bottom + 16,
                            "middle",
                            String.format(Locale.ROOT, "%." + Math.max(0, -decade) + "f", tick));
                }
            }
        }
        text(
                (LEFT + RIGHT) / 2.0,
                bottom + 38,
                "middle",
                "κ = time of value and gradient / time of the plain Java value; less is better");
    }

    private void drawRow(Timings row, int y) {
        add("<path d='M%d %dH%d' stroke='#eee'/>", LEFT, y, RIGHT);
        text(LEFT - 10, y + 4, "end", row.subject().name());
        for (Column column : columns) {
            double kappa = row.kappa(column);
            if (Double.isFinite(kappa)) {
                mark(
                        column,
                        x(kappa),
                        y,
                        row.subject().name() + ", " + column.title + ": " + MarkdownTable.ratio(kappa));
            }
        }
    }

    private double x(double kappa) {
        return LEFT + (RIGHT - LEFT) * Math.log(kappa / least) / Math.log(most / least);
    }

    @SuppressWarnings("EnumOrdinal") // any mark will do, if it is the same in every chart
    private void mark(Column column, double x, int y, String title) {
        add(
                "<g transform='translate(%.1f %d)'><title>%s</title>%s</g>",
                x, y, escaped(title), MARKS.get(column.ordinal() % MARKS.size()));
    }

    private void text(double x, int y, String anchor, String text) {
        add("<text x='%.1f' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, escaped(text));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
}
