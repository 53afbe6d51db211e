package org.adjoint4j.examples.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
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
                        System.setProperty("log4j2.configurationFile", "classpath:silent-log.properties");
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
}
