package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.count;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "cold-start",
        description = "Time a program that prints a gradient of Rosenbrock against one that prints its value.")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class ColdStartCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Option(names = "--runs", paramLabel = "N", description = "Runs of each program, by turns. Default: 15.")
    private int runs = 15;

    @Override
    public void run() {
        if (runs < 1) {
            throw new ParameterException(command.commandLine(), "--runs must be at least 1, but is " + runs);
        }
        MarkdownTable table = new MarkdownTable(
                command.commandLine().getOut(),
                "From the start of a JVM with no flags to its end, median of " + runs,
                1,
                List.of("program prints", "ms", "times as long"));
        double[] values = new double[runs];
        double[] gradients = new double[runs];
        for (int run = 0; run < runs; run++) {
            values[run] = milliseconds(ColdPrograms.Value.class, 999);
            gradients[run] = milliseconds(ColdPrograms.Gradient.class, -2);
        }
        double value = Figures.median(values);
        double gradient = Figures.median(gradients);
        table.row("the value", ratio(value));
        table.row("the gradient", ratio(gradient), ratio(gradient / value));

        double[] twice = Processes.numbersFrom(Processes.java(ColdPrograms.Twice.class), "");
        table.note(
                "The first `Adjoint.of` and its gradient take %s ms and load %s classes; a second takes %s ms and loads %s."
                        .formatted(ratio(twice[0] / 1e6), count((long) twice[1]), ratio(twice[2] / 1e6), count((long)
                                twice[3])));
    }

    private static double milliseconds(Class<?> program, double expected) {
        List<String> line = Processes.java(program);
        long start = System.nanoTime();
        double printed = Processes.numbersFrom(line, "")[0];
        long nanos = System.nanoTime() - start;
        if (printed != expected) {
            throw new IllegalStateException(program.getSimpleName() + " printed " + printed + ", not " + expected);
        }
        return nanos / 1e6;
    }
}
