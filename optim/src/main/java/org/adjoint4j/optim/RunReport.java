package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One or more runs as a web page or as CSV. It is immutable.
 *
 * <pre>{@code
 * Files.writeString(Path.of("run.html"), RunReport.of(result).toHtml());
 * RunReport both = RunReport.of("cold start", first).and("warm start", second);
 * }</pre>
 */
public final class RunReport {
    /** A run under the name that the report gives it. */
    record Entry(String name, Result result) {}

    private final String title;
    private final List<Entry> runs;
    private final List<String> variables;

    private RunReport(String title, List<Entry> runs, List<String> variables) {
        this.title = title;
        this.runs = runs;
        this.variables = variables;
    }

    /** Returns the report of the runs, each named by its solver. */
    public static RunReport of(Result first, Result... others) {
        RunReport report = of(first.solver(), first);
        for (Result other : others) {
            report = report.and(other.solver(), other);
        }
        return report;
    }

    /** Returns the report of one run under a name of your own. */
    public static RunReport of(String name, Result run) {
        return new RunReport("Run report", List.of(), List.of()).and(name, run);
    }

    /** Returns a report with one more run. A name that is taken gets a number. */
    public RunReport and(String name, Result run) {
        Set<String> taken = new HashSet<>();
        runs.forEach(entry -> taken.add(entry.name()));
        String unique = requireNonNull(name, "name");
        for (int number = 2; taken.contains(unique); number++) {
            unique = name + " (" + number + ")";
        }
        List<Entry> more = new ArrayList<>(runs);
        more.add(new Entry(unique, requireNonNull(run, "run")));
        return new RunReport(title, List.copyOf(more), variables);
    }

    /** Returns a report whose page has this title. */
    public RunReport titled(String title) {
        return new RunReport(requireNonNull(title, "title"), runs, variables);
    }

    /** Returns a report whose page also lists where each run ended, with these names for the first variables. */
    public RunReport withVariables(List<String> names) {
        return new RunReport(title, runs, List.copyOf(names));
    }

    /**
     * Returns a web page, complete in itself: why each run stopped, the value and the gradient against evaluations with
     * all runs overlaid, and the split of time between the function and the solver.
     */
    public String toHtml() {
        return RunReportHtml.of(title, runs, variables);
    }

    /**
     * Returns each run's {@link Result#history()} as CSV (RFC 4180), with the columns {@code run}, {@code iteration},
     * {@code evaluations}, {@code hessian_products}, {@code value} and {@code gradient_norm}. Numbers keep all their
     * digits. A name that a spreadsheet would take for a formula gets an apostrophe in front.
     */
    public String toCsv() {
        StringBuilder csv = new StringBuilder("run,iteration,evaluations,hessian_products,value,gradient_norm\r\n");
        for (Entry run : runs) {
            String name = cell(run.name());
            for (Progress row : run.result().history()) {
                csv.append(name + "," + row.iteration() + "," + row.evaluations() + "," + row.hessianProducts() + ","
                        + row.value() + "," + row.gradientNorm() + "\r\n");
            }
        }
        return csv.toString();
    }

    private static String cell(String name) {
        String text = name.matches("(?s)[\\t\\r\\n].*|[\\s\\p{Z}]*[-=+@].*") ? "'" + name : name;
        return text.matches("[\\w .+-]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
