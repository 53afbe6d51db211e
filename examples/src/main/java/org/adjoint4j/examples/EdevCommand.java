package org.adjoint4j.examples;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.adjoint4j.examples.EdevPaper.Block;
import org.adjoint4j.optim.Lbfgs;
import org.adjoint4j.optim.M1gc3;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.adjoint4j.optim.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Redoes the experiments of Gilbert and Lemaréchal (1989) on their two public problems. */
@Command(name = "edev", description = "Count evaluations on EDEVB and EDEVH, beside Gilbert and Lemaréchal's (1989).")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class EdevCommand implements Runnable {
    private static final String ROW = "%-9s %-30s %6s   | %-30s %6s %7s";

    @Spec
    private CommandSpec command;

    @Override
    public void run() {
        Report report = new Report(command);
        report.line("Evaluations to reach f <= 1e-5 (EDEVB) or 1e-10 (EDEVH), with n = 500 and m pairs.");
        report.line("Left: Gilbert and Lemaréchal (1989), in single precision. Right: measured now.");
        for (Block block : EdevPaper.BLOCKS) {
            report.line("%nTable %d: %s", block.table(), block.solver());
            boolean hasMemory = block.memories().size() > 1;
            String heads = hasMemory
                    ? cells(block.memories().stream().mapToLong(m -> m).toArray())
                    : "";
            report.line(ROW, hasMemory ? "m" : "", heads, "paper", heads, "ours", "ratio");
            for (EdevProblem problem : EdevProblem.values()) {
                long[] theirs = block.counts(problem);
                long[] ours = block.memories().stream()
                        .mapToLong(m -> evaluations(problem, solver(block.solver(), m)))
                        .toArray();
                long theirTotal = Arrays.stream(theirs).sum();
                long ourTotal = Arrays.stream(ours).sum();
                String ratio = String.format(Locale.ROOT, "%.2f", (double) ourTotal / theirTotal);
                report.line(ROW, problem, cells(theirs), theirTotal, cells(ours), ourTotal, ratio);
            }
        }
        report.line("%nconmin, which the paper found very like its m1gc3 with m = 2");
        for (EdevProblem problem : EdevProblem.values()) {
            long ours = evaluations(problem, Solver.named("conmin"));
            report.line("%-9s %37s   | %5d", problem, "not tabulated", ours);
        }
    }

    private static Solver solver(String name, int memory) {
        Solver solver = Solver.named(name);
        if (solver instanceof Lbfgs lbfgs) {
            return lbfgs.memory(memory);
        }
        return solver instanceof M1gc3 m1gc3 ? m1gc3.memory(memory) : solver;
    }

    private static long evaluations(EdevProblem problem, Solver solver) {
        Result result = problem.solve(solver);
        if (result.status() != Status.TARGET_REACHED) {
            throw new IllegalStateException(solver + " missed the target of " + problem + ": " + result.message());
        }
        return result.evaluations();
    }

    private static String cells(long[] counts) {
        return Arrays.stream(counts)
                .mapToObj(count -> String.format(Locale.ROOT, "%5d", count))
                .collect(Collectors.joining());
    }
}
