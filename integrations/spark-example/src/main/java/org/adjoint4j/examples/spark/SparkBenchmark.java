package org.adjoint4j.examples.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.adjoint4j.examples.spark.Race.Fit;
import org.adjoint4j.examples.spark.Race.Round;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Prints the times of a {@link Race} for each number of rows. */
@Command(
        name = "./run bench spark",
        description = "Time logistic regression beside MLlib's, to the same objective value, on embedded Spark.",
        showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class SparkBenchmark implements Callable<Integer> {
    private static final int LEAST_ROWS = 100;
    private static final int WARM_UP_ROWS = 100_000;

    @Spec
    private CommandSpec command;

    @Option(names = "--rows", paramLabel = "N", split = ",", defaultValue = "100000,1000000", description = "Sizes.")
    private List<Integer> sizes;

    @Option(names = "--features", paramLabel = "N", description = "Columns.")
    private int features = 100;

    @Option(names = "--rounds", paramLabel = "N", description = "Fits by each side at each size.")
    private int rounds = 3;

    @Option(names = "--verbose", description = "Show Spark's log.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    SparkBenchmark() {}

    public static void main(String[] arguments) {
        Launcher.runAndExit(new SparkBenchmark(), arguments);
    }

    @Override
    public Integer call() throws IOException {
        if (features < 1 || rounds < 1 || sizes.stream().anyMatch(rows -> rows < LEAST_ROWS)) {
            throw new ParameterException(
                    command.commandLine(), "--features and --rounds must be at least 1, and --rows " + LEAST_ROWS);
        }
        try (SparkSession spark = SparkSession.builder()
                .config(Sessions.configure("adjoint4j benchmark", "local[*]"))
                .getOrCreate()) {
            try (Race warmUp = new Race(spark, Math.min(WARM_UP_ROWS, sizes.get(0)), features)) {
                warmUp.run();
            }
            print("| rows | fit | passes | seconds | ms a pass | objective | ratio of seconds (range) |");
            print("|--:|---|--:|--:|--:|--:|--:|");
            for (int rows : sizes) {
                List<Round> results = new ArrayList<>();
                try (Race race = new Race(spark, rows, features)) {
                    for (int round = 0; round < rounds; round++) {
                        results.add(race.run());
                        tell(rows, round, results.get(round));
                    }
                }
                print(row(rows, "MLlib", results.stream().map(Round::mllib).toList(), ""));
                print(ourRow(rows, "adjoint4j, own class", results, Round::onExamples));
                print(ourRow(rows, "adjoint4j, `Row`", results, Round::onRows));
            }
        }
        return 0;
    }

    private static String ourRow(int rows, String name, List<Round> results, Function<Round, Fit> ours) {
        double[] ratios = sorted(
                results, round -> ours.apply(round).seconds() / round.mllib().seconds());
        return row(
                rows,
                name,
                results.stream().map(ours).toList(),
                String.format(
                        Locale.ROOT, "%.2f (%.2f to %.2f)", median(ratios), ratios[0], ratios[ratios.length - 1]));
    }

    private static String row(int rows, String name, List<Fit> fits, String ratio) {
        return String.format(
                Locale.ROOT,
                "| %,d | %s | %.0f | %.2f | %.0f | %.9f | %s |",
                rows,
                name,
                median(sorted(fits, Fit::passes)),
                median(sorted(fits, Fit::seconds)),
                median(sorted(fits, Fit::passMilliseconds)),
                median(sorted(fits, Fit::objective)),
                ratio);
    }

    private static <T> double[] sorted(List<T> items, ToDoubleFunction<T> figure) {
        return items.stream().mapToDouble(figure).sorted().toArray();
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private void tell(int rows, int index, Round round) {
        command.commandLine()
                .getErr()
                .println(String.format(
                        Locale.ROOT,
                        "%,d rows, round %d of %d: MLlib %.1f s, adjoint4j %.1f s and %.1f s",
                        rows,
                        index + 1,
                        rounds,
                        round.mllib().seconds(),
                        round.onExamples().seconds(),
                        round.onRows().seconds()));
    }

    private void print(String line) {
        command.commandLine().getOut().println(line);
    }
}
