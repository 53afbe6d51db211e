package org.adjoint4j.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "table",
        description =
                "Time every workload as plain Java, generated, manual, on the tape and in the rivals, in about ten minutes.",
        footer = "%n" + Rivals.HOW_TO_BUILD + ".")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class TableCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private Jmh jmh = new Jmh();

    @Mixin
    private Rivals rivals = new Rivals();

    @Parameters(paramLabel = "WORKLOAD", description = "Names as in the first column. Default: all.")
    private @Nullable List<String> names;

    @Option(
            names = "--columns",
            split = ",",
            paramLabel = "COLUMN",
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all that are built.")
    private @Nullable List<Column> chosenColumns;

    @Option(names = "--chart", paramLabel = "FILE.svg", description = "Also draw the table as a chart.")
    private @Nullable Path chart;

    @Override
    public Integer call() throws IOException {
        List<Subject> subjects = Subject.chosen(command, names, Subject.all());
        List<Column> columns = columns();
        requireWritableChart();
        PrintWriter out = command.commandLine().getOut();
        ComparisonTable table = new ComparisonTable(out, columns);
        List<Timings> rows = new ArrayList<>();
        for (Subject subject : subjects) {
            Timings row = measure(subject, columns);
            rows.add(row);
            table.add(row);
        }
        table.finish();
        if (chosenColumns == null && !rivals.areBuilt()) {
            out.printf("%nNo rival was timed: %s.%n", Rivals.HOW_TO_BUILD);
        }
        if (chart != null) {
            Files.writeString(chart, KappaChart.svg(rows, columns));
        }
        return 0;
    }

    private List<Column> columns() {
        if (chosenColumns == null) {
            return Arrays.stream(Column.values())
                    .filter(column -> !column.rival || rivals.areBuilt())
                    .toList();
        }
        if (chosenColumns.stream().anyMatch(column -> column.rival) && !rivals.areBuilt()) {
            throw new ParameterException(
                    command.commandLine(), "no rivals in " + rivals.folder + "; " + Rivals.HOW_TO_BUILD);
        }
        return chosenColumns.stream().distinct().toList();
    }

    /** Fails now, and not after ten minutes. */
    private void requireWritableChart() {
        if (chart != null) {
            Path place = Files.exists(chart) ? chart : chart.toAbsolutePath().getParent();
            if (Files.isDirectory(chart) || place == null || !Files.isWritable(place)) {
                throw new ParameterException(command.commandLine(), "cannot write the chart to " + chart);
            }
        }
    }

    private Timings measure(Subject subject, List<Column> columns) {
        double value = jmh.valueNanos(subject);
        Map<Column, Double> nanos = new EnumMap<>(Column.class);
        columns.forEach(column -> nanos.put(column, column.nanos(subject, jmh, rivals)));
        return new Timings(subject, value, nanos);
    }
}
