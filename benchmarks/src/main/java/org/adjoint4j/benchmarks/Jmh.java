package org.adjoint4j.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs one benchmark method at a time, in JVMs of its own. A time is the median over the rounds of all of them. */
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class Jmh {
    private static final int ROUNDS = 10;

    @Option(names = "--verbose", description = "Show JMH's own output.")
    boolean verbose;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private int forks = 1;
    private double seconds = 2;

    @Option(names = "--forks", paramLabel = "N", description = "JVMs for each time that is taken. Default: 1.")
    void forks(int count) {
        if (count < 1) {
            throw new ParameterException(command.commandLine(), "--forks must be at least 1, but is " + count);
        }
        forks = count;
    }

    int forks() {
        return forks;
    }

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Warm up this long in each JVM, and measure as long again. Default: 2.")
    void seconds(double length) {
        if (!(length >= 0.01 && length <= 3600)) {
            throw new ParameterException(
                    command.commandLine(), "--seconds must be from 0.01 to 3600, but is " + length);
        }
        seconds = length;
    }

    double seconds() {
        return seconds;
    }

    double valueNanos(Subject subject) {
        return median(steady(GradientBenchmark.class, "value").param("workload", subject.name()));
    }

    double gradientNanos(Subject subject, Engine engine) {
        return derivativeNanos("valueAndGradient", subject, engine);
    }

    double productNanos(Subject subject, Engine engine) {
        return derivativeNanos("product", subject, engine);
    }

    private double derivativeNanos(String method, Subject subject, Engine engine) {
        return median(steady(GradientBenchmark.class, method)
                .param("workload", subject.name())
                .param("engine", engine.name()));
    }

    /** Returns the options for a method that is called over and over. */
    ChainedOptionsBuilder steady(Class<?> benchmark, String method) {
        TimeValue round = TimeValue.microseconds(Math.round(1e6 * seconds / ROUNDS));
        return asAnnotated(benchmark, method)
                .jvmArgsAppend(Processes.warmGrowingHeap())
                .warmupIterations(ROUNDS)
                .warmupTime(round)
                .measurementIterations(ROUNDS)
                .measurementTime(round);
    }

    /** Returns the options for a method that sets its own rounds. */
    ChainedOptionsBuilder asAnnotated(Class<?> benchmark, String method) {
        return new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .forks(forks)
                .shouldFailOnError(true);
    }

    /** Returns the time of a call, in the benchmark's unit. */
    double median(ChainedOptionsBuilder options) {
        // Even a silent JMH passes on the notices of its JVMs, so its output is held back until something fails.
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream out = verbose ? System.err : new PrintStream(log, true, UTF_8);
        OutputFormat format = OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL);
        try {
            return new Runner(options.build(), format)
                    .runSingle()
                    .getPrimaryResult()
                    .getStatistics()
                    .getPercentile(50);
        } catch (RunnerException e) {
            System.err.print(log.toString(UTF_8));
            throw new IllegalStateException("JMH failed: " + e.getMessage(), e);
        }
    }
}
