package org.adjoint4j.examples.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.spark.SparkException;
import picocli.CommandLine;

/** Runs a command with Spark's log off and its failures in one line, unless {@code --verbose} is given. */
final class Launcher {
    private Launcher() {}

    static void runAndExit(Object command, String... arguments) {
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        System.exit(run(command, out, err, arguments));
    }

    static int run(Object command, PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = new CommandLine(command)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(parsed -> {
                    if (!parsed.hasMatchedOption("--verbose")) {
                        silenceLog();
                    }
                    return new CommandLine.RunLast().execute(parsed);
                })
                .setExecutionExceptionHandler((failure, unused, parsed) -> {
                    if (parsed.hasMatchedOption("--verbose")) {
                        throw failure;
                    }
                    err.println(oneLine(failure));
                    return 1;
                });
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            err.println("out of memory; allow Java more, as in JDK_JAVA_OPTIONS=-Xmx8g ./run ...");
            return 1;
        }
    }

    private static String oneLine(Exception failure) {
        String message = String.valueOf(failure instanceof SparkException ? failure.getMessage() : failure);
        return "Spark failed: " + message.lines().findFirst().orElse("") + " (--verbose shows its log)";
    }

    /** Spark replaces a configuration that has no appender with its own, which is loud. */
    private static void silenceLog() {
        var builder = ConfigurationBuilderFactory.newConfigurationBuilder();
        builder.add(builder.newAppender("nowhere", "Null"));
        builder.add(builder.newRootLogger(Level.OFF).add(builder.newAppenderRef("nowhere")));
        Configurator.reconfigure(builder.build());
    }
}
