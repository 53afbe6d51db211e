package org.adjoint4j.examples;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.adjoint4j.examples.table.DecimalMark;
import org.adjoint4j.examples.table.Table;
import org.adjoint4j.examples.table.TableException;
import org.adjoint4j.examples.table.TableReader;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "fit",
        description = {
            "Fit a logistic regression to a table.",
            "Features are standardised, and the penalty is half the squared length of their coefficients."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class FitCommand implements Callable<Integer> {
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

    @Override
    public Integer call() {
        try {
            return fit(new TableReader(label, dropped, decimalMark).read(file, this::tell));
        } catch (TableException e) {
            tell(String.valueOf(e.getMessage()));
            return 1;
        }
    }

    private int fit(Table table) {
        LogisticRegression model = new LogisticRegression(table.rows(), table.signs());
        Result result = Optim.minimize(model::loss, new double[model.parameters()]);

        double[] parameters = result.point();
        int rows = table.rows().length;
        int correct = model.correctRows(parameters);
        Report report = new Report(command);
        report.line("%-14s%s: %s against %s", "label", table.labelName(), table.positive(), table.negative());
        report.outcome(result);
        report.line("%-14s%.10f", "minimum", result.value());
        report.line("%-14s%.2f%% (%d of %d rows)", "accuracy", 100.0 * correct / rows, correct, rows);
        report.line("%ncoefficients, per standard deviation; positive ones favour %s", table.positive());
        List<String> names = new ArrayList<>(table.names());
        names.add("(intercept)");
        int width = names.stream().mapToInt(String::length).max().orElseThrow();
        for (int j = 0; j < parameters.length; j++) {
            report.line("  %-" + width + "s %11.6f", names.get(j), parameters[j]);
        }
        return result.converged() ? 0 : 1;
    }

    private void tell(String message) {
        command.commandLine().getErr().println(file + ": " + message);
    }
}
