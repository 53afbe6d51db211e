package org.adjoint4j.benchmarks;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Prints a table row by row, as Markdown that is also aligned on a terminal. */
final class MarkdownTable {
    private static final int TEXT_WIDTH = 17;
    private static final int FIGURE_WIDTH = 9;

    private final PrintWriter out;
    private final int textColumns;
    private final int[] widths;

    /** Prints the title, the machine and the header. Columns after the first {@code textColumns} hold figures. */
    MarkdownTable(PrintWriter out, String title, int textColumns, List<String> header) {
        this.out = out;
        this.textColumns = textColumns;
        widths = new int[header.size()];
        StringJoiner rule = new StringJoiner("|", "|", "|");
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(header.get(i).length(), i < textColumns ? TEXT_WIDTH : FIGURE_WIDTH);
            rule.add("-".repeat(widths[i] + 1) + (i < textColumns ? "-" : ":"));
        }
        out.printf("%n%s (%s)%n%n", title, machine());
        row(header);
        out.println(rule);
    }

    static String machine() {
        return "JDK %s, %s, %s processors"
                .formatted(
                        Runtime.version(),
                        System.getProperty("os.arch"),
                        Runtime.getRuntime().availableProcessors());
    }

    /** Returns a ratio, or a dash for NaN, which stands for what was not measured. */
    static String ratio(double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, value < 9.995 ? "%.2f" : "%.1f", value);
    }

    static String microseconds(double nanos) {
        return nanos < 99_950 || Double.isNaN(nanos) ? ratio(nanos / 1000) : count(Math.round(nanos / 1000));
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    void row(String... cells) {
        row(List.of(cells));
    }

    /** Cells that are left off at the end are empty. */
    void row(List<String> cells) {
        StringJoiner line = new StringJoiner(" | ", "| ", " |");
        for (int i = 0; i < widths.length; i++) {
            String cell = i < cells.size() ? cells.get(i).replace("|", "\\|") : "";
            String padding = " ".repeat(Math.max(0, widths[i] - cell.length()));
            line.add(i < textColumns ? cell + padding : padding + cell);
        }
        out.println(line);
        out.flush();
    }

    /** Prints a paragraph after the table. */
    void note(String text) {
        out.printf("%n%s%n", text);
        out.flush();
    }
}
