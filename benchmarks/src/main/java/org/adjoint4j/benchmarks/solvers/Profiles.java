package org.adjoint4j.benchmarks.solvers;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The performance profiles of Dolan and Moré (2002): for each solver, the share of problems that it solves within a
 * factor τ of the cheapest. Only problems on which every solver was run count.
 */
final class Profiles {
    private static final int DOUBLINGS = 6;
    private static final int LEFT = 50;
    private static final int TOP = 20;
    private static final int WIDTH = 480;
    private static final int HEIGHT = 300;
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");
    private static final List<String> DASHES = List.of("none", "8 3", "2 3", "8 3 2 3", "14 4");

    private final List<String> solvers;
    private final int problems;

    /** Each solver's costs over the cheapest, in ascending order, without its failures. */
    private final double[][] ratios;

    Profiles(List<String> solvers, List<List<Attempt>> allRows) {
        this.solvers = solvers;
        List<List<Attempt>> rows = allRows.stream()
                .filter(row -> row.stream().allMatch(Attempt::wasRun))
                .toList();
        problems = rows.size();
        ratios = new double[solvers.size()][];
        Arrays.setAll(
                ratios,
                k -> rows.stream()
                        .filter(row -> row.get(k).isSolved())
                        .mapToDouble(row -> row.get(k).cost()
                                / row.stream().mapToDouble(Attempt::cost).min().orElseThrow())
                        .sorted()
                        .toArray());
    }

    double share(int solver, double tau) {
        return (double) Arrays.stream(ratios[solver])
                        .filter(ratio -> ratio <= tau)
                        .count()
                / Math.max(1, problems);
    }

    String toText() {
        StringBuilder text = new StringBuilder(
                format("Share of %d problems solved within a factor of the cheapest%n%-22s", problems, "factor"));
        for (int d = 0; d <= DOUBLINGS; d++) {
            text.append(format("%6d", 1 << d));
        }
        for (int k = 0; k < solvers.size(); k++) {
            text.append(format("%n%-22s", solvers.get(k)));
            for (int d = 0; d <= DOUBLINGS; d++) {
                text.append(format("%5.0f%%", 100 * share(k, 1 << d)));
            }
        }
        return text + System.lineSeparator();
    }

    String toSvg() {
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='%d' font-family='sans-serif'"
                        + " font-size='12'>%n<rect width='100%%' height='100%%' fill='white'/>%n",
                Math.max(TOP + HEIGHT + 50, TOP + 18 * solvers.size() + 10)));
        for (int d = 0; d <= DOUBLINGS; d++) {
            svg.append(format("<path d='M%.1f %d v%d' stroke='#ddd'/>%n", x(1 << d), TOP, HEIGHT));
            svg.append(label(x(1 << d), y(0) + 16, "middle", Integer.toString(1 << d)));
        }
        for (int percent = 0; percent <= 100; percent += 25) {
            svg.append(format("<path d='M%d %.1f h%d' stroke='#ddd'/>%n", LEFT, y(percent / 100.0), WIDTH));
            svg.append(label(LEFT - 6, y(percent / 100.0) + 4, "end", percent + "%"));
        }
        String caption = "share of " + problems + " problems solved within this factor of the cheapest";
        svg.append(label(LEFT + WIDTH / 2.0, y(0) + 38, "middle", caption));
        for (int k = 0; k < solvers.size(); k++) {
            int legend = TOP + 18 * k + 6;
            svg.append(format(
                    "<path d='%s M%d %d h28' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>%n",
                    staircase(k),
                    LEFT + WIDTH + 12,
                    legend,
                    COLOURS.get(k % COLOURS.size()),
                    DASHES.get(k % DASHES.size())));
            svg.append(label(LEFT + WIDTH + 46, legend + 4, "start", solvers.get(k)));
        }
        return svg + "</svg>" + System.lineSeparator();
    }

    private String staircase(int solver) {
        StringBuilder path = new StringBuilder(format("M%d %.1f", LEFT, y(share(solver, 1))));
        for (double ratio : ratios[solver]) {
            if (ratio > 1 && ratio <= 1 << DOUBLINGS) {
                path.append(format(" H%.1f V%.1f", x(ratio), y(share(solver, ratio))));
            }
        }
        return path + " H" + (LEFT + WIDTH);
    }

    private static double x(double tau) {
        return LEFT + WIDTH * Math.log(tau) / Math.log(1 << DOUBLINGS);
    }

    private static double y(double share) {
        return TOP + HEIGHT * (1 - share);
    }

    private static String label(double x, double y, String anchor, String text) {
        String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return format("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>%n", x, y, anchor, escaped);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private static String format(String template, Object... arguments) {
        return String.format(Locale.ROOT, template, arguments);
    }
}
