package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs solvers over a set of problems, on generated adjoints, and compares their costs. */
@Command(
        name = "solvers",
        description = "Count the evaluations plus products that solvers need, and draw their performance profiles.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class SolversCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(
            paramLabel = "SET",
            defaultValue = "classic",
            description = {
                "classic (the default), small, a .java file of problems, a folder of NIST's .dat files, or a .csv"
                        + " table for logistic regression."
            })
    String set;

    @Option(
            names = "--solvers",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "auto,lbfgs,newton-cg",
            description = "Default: ${DEFAULT-VALUE}.")
    List<String> solverNames;

    @Option(names = "--size", defaultValue = "1000", description = "Variables of a scalable problem. Default: 1000.")
    int size;

    @Option(
            names = "--converge",
            description = "Count until the default stopping test holds, and not until the gradient has fallen to"
                    + " 1e-6 max(1, its start). Fits are always counted so.")
    boolean converge;

    @Option(names = "--peers", paramLabel = "FILE.tsv", description = "Other programs' counts, a row per problem.")
    @Nullable
    Path peers;

    @Option(
            names = "--against",
            split = ",",
            paramLabel = "COLUMN",
            description = "The columns of that file to compare with.")
    List<String> against = new ArrayList<>();

    @Option(names = "--svg", paramLabel = "FILE.svg", description = "Also draw the profiles in this file.")
    @Nullable
    Path svg;

    @Override
    public Integer call() {
        try {
            compare(command.commandLine().getOut());
            return 0;
        } catch (IOException | IllegalArgumentException e) {
            command.commandLine().getErr().println(e instanceof IOException ? e : e.getMessage());
            return 1;
        }
    }

    private void compare(PrintWriter out) throws IOException {
        if ((peers == null) != against.isEmpty()) {
            throw new IllegalArgumentException("--peers and --against go together");
        }
        List<Solver> solvers = solverNames.stream().map(Solver::named).toList();
        List<PeerCounts> others = peers == null ? List.of() : PeerCounts.read(peers, against);
        ProblemSet problems = ProblemSet.named(set, size);
        List<String> columns = new ArrayList<>(solverNames);
        columns.addAll(against);
        CostTable table = new CostTable(columns, out);
        for (TestProblem problem : problems.problems()) {
            StructuredObjective f = Adjoint.of(problem.f());
            Function<Solver, Attempt> attempt = converge || problems.isFits()
                    ? solver -> Attempt.toConvergence(solver, problem, f)
                    : solver -> Attempt.toSmallGradient(solver, problem, f);
            List<Attempt> row = new ArrayList<>(solvers.stream().map(attempt).toList());
            others.forEach(peer -> row.add(peer.on(problem.name())));
            table.add(problem.name(), row);
        }
        table.printSummary(solvers.size());
        Profiles profiles = new Profiles(columns, table.rows());
        out.printf(Locale.ROOT, "%n%s", profiles.toText());
        if (svg != null) {
            Files.writeString(svg, profiles.toSvg());
        }
        out.flush();
    }
}
