package org.adjoint4j.benchmarks;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.adjoint4j.benchmarks.solvers.SolversCommand;
import org.adjoint4j.benchmarks.workloads.Workload;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The command line of the benchmarks. */
@Command(
        name = "./run bench",
        subcommands = SolversCommand.class,
        description = {
            "Benchmarks of adjoint4j. With no command, runs 'all'.",
            "kappa = time(value and generated gradient) / time(plain value)"
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private final PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);

    private Main() {}

    public static void main(String[] arguments) {
        CommandLine line = new CommandLine(new Main());
        System.exit(line.execute(arguments.length == 0 ? new String[] {"all"} : arguments));
    }

    @Command(description = "Run kappa, loops and lbfgs, in about three minutes. With --quick, lbfgs is left out.")
    int all(@Mixin KappaMeter meter) {
        int status = kappa(meter, null) | loops(meter);
        if (!meter.quick) {
            lbfgs(meter.jmh);
        }
        return status;
    }

    @Command(description = "Measure kappa and the tape on the scalar workloads.")
    int kappa(
            @Mixin KappaMeter meter,
            @Parameters(
                            paramLabel = "WORKLOAD",
                            arity = "0..*",
                            description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
                    @Nullable
                    List<Workload> chosen) {
        heading("Scalar workloads");
        KappaTable table = new KappaTable(out);
        for (Workload workload : chosen == null ? List.of(Workload.values()) : chosen) {
            meter.measure(workload.toString(), workload.toString(), workload.size(), table);
        }
        return table.finish() ? 0 : 1;
    }

    @Command(description = "Measure kappa and the tape on LOOPS, for ntimes from 5 to 25.")
    int loops(@Mixin KappaMeter meter) {
        heading("LOOPS");
        KappaTable table = new KappaTable(out);
        for (int ntimes = 5; ntimes <= 25; ntimes += 5) {
            meter.measure(GradientBenchmark.LOOPS_AT + ntimes, "loops", "ntimes=" + ntimes, table);
        }
        return table.finish() ? 0 : 1;
    }

    @Command(description = "Time L-BFGS in a million and in ten million variables.")
    void lbfgs(@Mixin Jmh jmh) {
        heading(ScalingBenchmark.ITERATIONS + " L-BFGS iterations, chained Rosenbrock, " + ScalingBenchmark.HEAP);
        double small = jmh.time(ScalingBenchmark.class, "lbfgs", "n", "1000000");
        out.printf(Locale.ROOT, "n = 10^6  %7.3f s%n", small);
        double large = jmh.time(ScalingBenchmark.class, "lbfgs", "n", "10000000");
        out.printf(Locale.ROOT, "n = 10^7  %7.3f s, %.1f times as long%n", large, large / small);
    }

    private void heading(String title) {
        out.printf(
                "%n%s (JDK %s, %s, %s processors)%n",
                title,
                Runtime.version(),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
    }
}
