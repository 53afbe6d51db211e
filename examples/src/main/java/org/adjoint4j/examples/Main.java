package org.adjoint4j.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line of the examples. It exits with 0 on success, 1 on a failure, and 2 on wrong arguments. */
@Command(
        name = "./run",
        description = "Examples of adjoint4j. With no command, runs 'assimilate'.",
        subcommands = {
            AssimilateCommand.class,
            FitCommand.class,
            LoopsCommand.class,
            EdevCommand.class,
            ShowCommand.class,
            SurfaceCommand.class
        },
        footer = {
            "  spark       As 'fit', on Apache Spark, which its first run downloads.",
            "%nSee also --help of ./run bench, ./run bench spark and ./run gradbench."
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        System.exit(execute(out, err, arguments));
    }

    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            return new CommandLine(new Main())
                    .setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .execute(arguments.length == 0 ? new String[] {"assimilate"} : arguments);
        } catch (OutOfMemoryError e) {
            err.println("out of memory; allow Java more, as in JDK_JAVA_OPTIONS=-Xmx8g ./run ...");
            return 1;
        }
    }
}
