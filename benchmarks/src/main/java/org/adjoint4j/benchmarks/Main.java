package org.adjoint4j.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.adjoint4j.benchmarks.solvers.SolversCommand;
import org.adjoint4j.benchmarks.solvers.StructureCommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The command line of the benchmarks. */
@Command(
        name = "./run bench",
        subcommands = {
            TableCommand.class,
            IterationCommand.class,
            ColdStartCommand.class,
            SolversCommand.class,
            StructureCommand.class
        },
        description = {
            "Benchmarks of adjoint4j, which print Markdown. With no command, runs 'all'.",
            "kappa = time(value and gradient) / time(plain value)"
        },
        footer = "'./run bench spark' times logistic regression on Spark, beside MLlib's.")
public final class Main {
    private static final String WORKLOADS =
            "Default: the twelve on arrays. Those on objects are nbody, stream and reservoirs.";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Spec
    private CommandSpec command;

    private final PrintWriter out;

    @SuppressWarnings("NullAway.Init") // picocli sets the field
    private Main(PrintWriter out) {
        this.out = out;
    }

    public static void main(String[] arguments) {
        System.exit(
                execute(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), arguments));
    }

    static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        return new CommandLine(new Main(out))
                .setOut(out)
                .setErr(err)
                .execute(arguments.length == 0 ? new String[] {"all"} : arguments);
    }

    @Command(
            description =
                    "Run kappa, loops, tape, checkpoint, products and lbfgs, in about eight minutes. With --quick, the last two are left out.")
    int all(@Mixin KappaMeter meter) {
        int status = kappa(meter, null) | loops(meter) | tape(meter, null);
        checkpoint();
        if (!meter.quick) {
            products(meter.jmh, null);
            lbfgs(meter.jmh);
        }
        return status;
    }

    @Command(description = "Measure kappa and the memory of generated adjoints, by JMH and by GradientCost.")
    int kappa(
            @Mixin KappaMeter meter,
            @Parameters(paramLabel = "WORKLOAD", arity = "0..*", description = WORKLOADS) @Nullable
                    List<String> names) {
        return meter.print(
                out, "Generated adjoints", Subject.chosen(command, names, Subject.arrays()), Engine.GENERATED);
    }

    @Command(description = "Measure the same on LOOPS, for ntimes from 5 to 25.")
    int loops(@Mixin KappaMeter meter) {
        List<Subject> sizes =
                IntStream.of(5, 10, 15, 20, 25).mapToObj(Subject::loops).toList();
        return meter.print(out, "The generated adjoint of LOOPS", sizes, Engine.GENERATED);
    }

    @Command(description = "Measure kappa and the memory of the DoubleVar tape.")
    int tape(
            @Mixin KappaMeter meter,
            @Parameters(paramLabel = "WORKLOAD", arity = "0..*", description = "Default: loops.") @Nullable
                    List<String> names) {
        return meter.print(
                out, "The tape", Subject.chosen(command, names, List.of(Subject.named("loops"))), Engine.TAPE);
    }

    @Command(description = "Measure the memory and time of a long loop, with and without snapshots.")
    void checkpoint() {
        CheckpointTable.print(out);
    }

    @Command(description = "Time a Hessian-vector product against a gradient.")
    void products(
            @Mixin Jmh jmh,
            @Parameters(paramLabel = "WORKLOAD", arity = "0..*", description = WORKLOADS) @Nullable
                    List<String> names) {
        ProductTable.print(out, Subject.chosen(command, names, Subject.arrays()), jmh);
    }

    @Command(description = "Time L-BFGS in a million and in ten million variables.")
    void lbfgs(@Mixin Jmh jmh) {
        ScalingBenchmark.print(out, jmh);
    }
}
