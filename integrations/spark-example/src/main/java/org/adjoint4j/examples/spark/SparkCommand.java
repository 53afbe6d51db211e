package org.adjoint4j.examples.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.adjoint4j.examples.FitCommand;
import org.adjoint4j.examples.LogisticRegression;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Result;
import org.adjoint4j.spark.SparkObjective;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code ./run fit}, with the sum over the rows done by Spark. */
@Command(name = "./run spark", description = "Fit the logistic regression of './run fit' on Apache Spark.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class SparkCommand extends FitCommand {
    private static final int MAX_PARTITIONS = 10_000;
    private static final int PATIENCE_SECONDS = 20;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "A cluster, as in spark://HOST:7077. Default: Spark within this process, on all cores.")
    private @Nullable String master;

    private int partitions = 4;

    @Option(names = "--verbose", description = "Show Spark's log.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    SparkCommand() {}

    public static void main(String[] arguments) {
        Launcher.runAndExit(new SparkCommand(), arguments);
    }

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "The number of tasks in an evaluation. Default: 4, so that every master gives the same bits.")
    void partitions(int count) {
        if (count < 1 || count > MAX_PARTITIONS) {
            throw new ParameterException(
                    command.commandLine(), "--partitions must be from 1 to " + MAX_PARTITIONS + ", but is " + count);
        }
        partitions = count;
    }

    @Override
    protected List<Result> fit(LogisticRegression model, List<Minimizer> minimizers) {
        try (JavaSparkContext spark = new JavaSparkContext(Sessions.configure("adjoint4j fit", master));
                SparkObjective objective = SparkObjective.ofRows(distribute(spark, model), Example::loss)
                        .plus(LogisticRegression::penalty)) {
            awaitExecutor(spark);
            return minimizers.stream()
                    .map(minimizer -> minimizer.minimize(objective, new double[model.parameters()]))
                    .toList();
        }
    }

    /** Spark sends a parallelized list along with every task, even when it is cached. A broadcast goes once. */
    private JavaRDD<Example> distribute(JavaSparkContext spark, LogisticRegression model) {
        List<Broadcast<Example[]>> slices = new ArrayList<>();
        for (long slice = 0; slice < partitions; slice++) {
            slices.add(spark.broadcast(IntStream.range(
                            (int) (slice * model.rows() / partitions), (int) ((slice + 1) * model.rows() / partitions))
                    .mapToObj(row -> new Example(model.features(row), model.sign(row)))
                    .toArray(Example[]::new)));
        }
        return spark.parallelize(slices, partitions)
                .flatMap(slice -> Arrays.asList(slice.value()).iterator());
    }

    /** A busy cluster makes a job wait without end, and says so only in the log. */
    private void awaitExecutor(JavaSparkContext spark) {
        CompletableFuture<Void> notice = CompletableFuture.runAsync(
                () -> command.commandLine()
                        .getErr()
                        .println("still waiting for " + spark.master() + " to give an executor"),
                CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS));
        try {
            spark.parallelize(List.of(0), 1).count();
        } finally {
            notice.cancel(false);
        }
    }
}
