package org.adjoint4j.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Option;

/** Runs one benchmark method at a time, in JVMs of its own. */
final class Jmh {
    @Option(names = "--forks", paramLabel = "N", description = "JVMs for each time that JMH takes. Default: 1.")
    int forks = 1;

    @Option(names = "--verbose", description = "Show JMH's own output.")
    boolean verbose;

    /** Returns the mean time of a call, in the benchmark's unit. */
    double time(Class<?> benchmark, String method, String parameter, String value) {
        if (forks < 1) {
            throw new IllegalArgumentException("--forks must be at least 1, but is " + forks);
        }
        Options options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .param(parameter, value)
                .forks(forks)
                .shouldFailOnError(true)
                .build();
        // Even a silent JMH passes on the notices of its JVMs, so its output is held back until something fails.
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream out = verbose ? System.err : new PrintStream(log, true, UTF_8);
        OutputFormat format = OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL);
        try {
            return new Runner(options, format).runSingle().getPrimaryResult().getScore();
        } catch (RunnerException e) {
            System.err.print(log.toString(UTF_8));
            throw new IllegalStateException(method + " failed at " + parameter + " = " + value, e);
        }
    }
}
