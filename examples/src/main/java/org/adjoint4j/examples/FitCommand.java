package org.adjoint4j.examples;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.adjoint4j.examples.table.DecimalMark;
import org.adjoint4j.examples.table.Table;
import org.adjoint4j.examples.table.TableException;
import org.adjoint4j.examples.table.TableReader;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.RunReport;
import org.adjoint4j.optim.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reads a table, fits it and reports. A subclass may move the minimizing elsewhere. */
@Command(
        name = "fit",
        description = {
            "Fit a logistic regression to a table.",
            "Features are standardised, and the penalty is half the squared length of their coefficients."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public class FitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.csv", description = "Columns of numbers, then one with two labels. Up to 1 GiB.")
    private Path file;

    @Option(
            names = "--label",
            paramLabel = "COLUMN",
            description = "The labels' column, by name or number. Default: the last.")
    private @Nullable String label;

    @Option(names = "--drop", paramLabel = "COLUMN", description = "A column to leave out. May be repeated.")
    private List<String> dropped = new ArrayList<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, if the file leaves it in doubt.")
    private @Nullable DecimalMark decimalMark;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            split = ",",
            defaultValue = "auto",
            description = "The method, such as lbfgs or newton-cg. Several are compared in the report. Default: auto.")
    private List<String> solverNames;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write the run and its result as a web page.")
    private @Nullable Path page;

    @Option(names = "--history", paramLabel = "FILE.csv", description = "Write the value and gradient at each step.")
    private @Nullable Path history;

    @Option(names = "--progress", description = "Show how the run is going.")
    private boolean progress;

    @Override
    public Integer call() {
        List<Solver> solvers = solverNames.stream().map(this::solver).toList();
        List<Path> taken = new ArrayList<>(List.of(file));
        OutputFile pageFile = OutputFile.choose(command, "--report", page, taken);
        OutputFile historyFile = OutputFile.choose(command, "--history", history, taken);
        try {
            Table table = new TableReader(label, dropped, decimalMark).read(file, this::tell);
            LogisticRegression model = new LogisticRegression(table.rows(), table.signs());
            List<String> names = new ArrayList<>(table.names());
            names.add("(intercept)");
            List<Result> results =
                    fit(model, solvers.stream().map(this::minimizer).toList());
            print(table, names, model, results);
            RunReport report = RunReport.of(
                            results.get(0), results.stream().skip(1).toArray(Result[]::new))
                    .titled(file.getFileName() + ", " + classes(table))
                    .withVariables(names);
            boolean pageWritten = pageFile.write(report::toHtml);
            boolean historyWritten = historyFile.write(report::toCsv);
            return pageWritten && historyWritten && results.stream().allMatch(Result::converged) ? 0 : 1;
        } catch (TableException | IllegalArgumentException e) {
            tell(String.valueOf(e.getMessage()));
            return 1;
        }
    }

    private Solver solver(String name) {
        try {
            return Solver.named(name.strip().toLowerCase(Locale.ROOT));
        } catch (IllegalArgumentException unknown) {
            throw new ParameterException(command.commandLine(), "--solver: " + unknown.getMessage(), unknown);
        }
    }

    private Minimizer minimizer(Solver solver) {
        Minimizer minimizer = Optim.minimizer().solver(solver);
        return progress ? minimizer.progress() : minimizer;
    }

    /** Runs each minimizer from zero. */
    protected List<Result> fit(LogisticRegression model, List<Minimizer> minimizers) {
        return minimizers.stream()
                .map(minimizer -> minimizer.minimize(model::loss, new double[model.parameters()]))
                .toList();
    }

    private static String classes(Table table) {
        return table.labelName() + ": " + table.positive() + " against " + table.negative();
    }

    /** Prints how each run ended, and the coefficients of the lowest. */
    private void print(Table table, List<String> names, LogisticRegression model, List<Result> results) {
        Result result = Collections.min(results, Comparator.comparingDouble(Result::value));
        double[] parameters = result.point();
        int rows = table.rows().length;
        int correct = model.correctRows(parameters);
        Report report = new Report(command);
        report.line("%-14s%s", "label", classes(table));
        for (Result run : results) {
            if (results.size() > 1) {
                report.line("%-14s%s", "solver", run.solver());
            }
            report.outcome(run);
        }
        report.line("%-14s%.10f", "minimum", result.value());
        report.line("%-14s%.2f%% (%d of %d rows)", "accuracy", 100.0 * correct / rows, correct, rows);
        report.line("%ncoefficients, per standard deviation; positive ones favour %s", table.positive());
        int width = names.stream().mapToInt(String::length).max().orElseThrow();
        for (int j = 0; j < parameters.length; j++) {
            report.line("  %-" + width + "s %11.6f", names.get(j), parameters[j]);
        }
    }

    private void tell(String message) {
        command.commandLine().getErr().println(file + ": " + message);
    }
}
