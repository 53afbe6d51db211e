package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Multilevel;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.adjoint4j.optim.Transfer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The figures of docs/structure.md. */
@Command(name = "structure", description = "Measure what structure and coarser grids save, in calls and in time.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class StructureCommand {
    private static final List<IntFunction<TestProblem>> ENERGIES =
            List.of(Energies::string, Energies::surface, Energies::combustion);

    private static final int SCALING_ITERATIONS = 5;

    @Spec
    CommandSpec command;

    @Option(
            names = "--seconds",
            defaultValue = "2",
            scope = ScopeType.INHERIT,
            description = "Repeat each timed task for this long, and take its least time. Default: 2.")
    double seconds = 2;

    @Command(description = "Run pqn and lbfgs on discretised energies, to the default stopping test.")
    void stiff(@Parameters(paramLabel = "N", arity = "0..*", split = ",", defaultValue = "1000,10000") int[] sizes) {
        heading("problem", "n", "lbfgs calls", "pqn calls", "ratio", "lbfgs ms", "pqn ms", "ratio");
        for (int n : checked(sizes)) {
            ENERGIES.forEach(energy -> compare(energy.apply(n), Solver.partitioned(), false));
        }
    }

    @Command(description = "Time auto against lbfgs on a set of problems, as for the solvers command.")
    void auto(
            @Parameters(paramLabel = "SET", defaultValue = "classic") String set,
            @Option(names = "--size", defaultValue = "10000") int size,
            @Option(names = "--converge", description = "Run to the default stopping test.") boolean converge,
            @Option(names = "--skip", split = ",", paramLabel = "PROBLEM", defaultValue = "") List<String> skipped) {
        List<TestProblem> problems;
        try {
            problems = ProblemSet.named(set, size).problems();
        } catch (IOException | IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
        }
        heading("problem", "n", "lbfgs calls", "auto calls", "ratio", "lbfgs ms", "auto ms", "ratio");
        double logarithm = problems.stream()
                .filter(problem -> !skipped.contains(problem.name()))
                .mapToDouble(problem -> Math.log(compare(problem, Solver.auto(), !converge)))
                .average()
                .orElse(Double.NaN);
        line("%nauto takes %.2f of the time of lbfgs, in the geometric mean.", Math.exp(-logarithm));
    }

    /** Returns the time of lbfgs over the rival's. A run that does not converge is marked with a star. */
    private double compare(TestProblem problem, Solver rival, boolean toSmallGradient) {
        Adjoint f = Adjoint.of(problem.f());
        Minimizer boxed = Optim.minimizer().bounds(problem.lower(), problem.upper());
        double first = boxed.maxEvaluations(1)
                .minimize(f, problem.start())
                .history()
                .get(0)
                .gradientNorm();
        Minimizer minimizer = toSmallGradient
                ? boxed.gradientTolerance(1e-6 * Math.max(1, first)).maxEvaluations(20_000)
                : boxed.maxEvaluations(200_000);
        Result[] results = new Result[2];
        double[] millis = Stopwatch.least(
                seconds,
                () -> results[0] = minimizer.solver(Solver.lbfgs()).minimize(f, problem.start()),
                () -> results[1] = minimizer.solver(rival).minimize(f, problem.start()));
        line(
                "| %s | %d | %s | %s | %.1f | %.1f | %.1f | %.2f |",
                problem.name(),
                problem.start().length,
                marked(results[0]),
                marked(results[1]),
                (double) calls(results[0]) / calls(results[1]),
                millis[0],
                millis[1],
                millis[0] / millis[1]);
        return millis[0] / millis[1];
    }

    @Command(description = "Time detection, the elements' gradients and a pqn iteration, and weigh the heap.")
    void scale(
            @Parameters(paramLabel = "N", arity = "0..*", split = ",", defaultValue = "10000,100000,1000000")
                    int[] sizes) {
        line("Per variable, in a heap of %.1f GB:%n", Runtime.getRuntime().maxMemory() / 1e9);
        heading("problem", "n", "gradient ns", "with elements", "detection ns", "iteration ns", "live bytes");
        for (IntFunction<TestProblem> energy : ENERGIES.subList(0, 2)) {
            for (int n : checked(sizes)) {
                measureScale(energy.apply(n));
            }
        }
    }

    private void measureScale(TestProblem problem) {
        Adjoint f = Adjoint.of(problem.f());
        double[] x = problem.start();
        double detection = Stopwatch.least(seconds, () -> f.structure(x))[0];
        double[] sweeps = sweepMillis(f, x);
        Minimizer pqn = Optim.minimizer().solver(Solver.partitioned());
        double[] runs = Stopwatch.least(
                seconds,
                () -> pqn.maxIterations(1).minimize(f, x),
                () -> pqn.maxIterations(1 + SCALING_ITERATIONS).minimize(f, x));
        long before = liveBytes();
        long[] during = {0};
        pqn.maxIterations(1).listener(step -> during[0] = liveBytes()).minimize(f, x);
        double nanos = 1e6 / x.length;
        line(
                "| %s | %d | %.1f | %.1f times | %.0f | %.0f | %d |",
                problem.name(),
                x.length,
                sweeps[0] * nanos,
                sweeps[1] / sweeps[0],
                detection * nanos,
                (runs[1] - runs[0]) / SCALING_ITERATIONS * nanos,
                (during[0] - before) / x.length);
    }

    private double[] sweepMillis(Adjoint f, double[] x) {
        double[] gradient = new double[x.length];
        ElementGradients elements = f.elementGradients(Long.MAX_VALUE);
        elements.evaluate(x, gradient);
        return Stopwatch.least(seconds, () -> f.valueAndGradient(x, gradient), () -> elements.evaluate(x, gradient));
    }

    private static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    @Command(description = "Count the calls on the finest grid of the multilevel solvers, as the grid is refined.")
    void multilevel(
            @Parameters(paramLabel = "NODES", arity = "0..*", split = ",", defaultValue = "65,129,257,513")
                    int[] sides) {
        for (int side : sides) {
            if (side < 9 || side > 4097 || Integer.bitCount(side - 1) != 1) {
                throw new ParameterException(
                        command.commandLine(), "NODES must be 2^k + 1, from 9 to 4097, but is " + side);
            }
        }
        heading("problem", "grid", "mg-opt", "trust-multilevel");
        for (IntFunction<TestProblem> energy : ENERGIES.subList(1, 3)) {
            for (int side : sides) {
                TestProblem problem = energy.apply((side - 2) * (side - 2));
                line(
                        "| %s | %d² | %s | %s |",
                        problem.name(),
                        side,
                        marked(onLevels(Multilevel.mgOpt(), problem, side - 2)),
                        marked(onLevels(Multilevel.trustRegion(), problem, side - 2)));
            }
        }
    }

    private static Result onLevels(Multilevel method, TestProblem problem, int innerNodes) {
        Adjoint f = Adjoint.of(problem.f());
        Multilevel solver = method;
        for (int nodes = innerNodes; nodes > 3; nodes /= 2) {
            solver = solver.coarser(f, Transfer.interior(nodes, nodes));
        }
        return Optim.minimizer().solver(solver).minimize(f, problem.start());
    }

    private int[] checked(int[] sizes) {
        for (int n : sizes) {
            if (n < 100) {
                throw new ParameterException(command.commandLine(), "N must be at least 100, but is " + n);
            }
        }
        return sizes;
    }

    private static long calls(Result result) {
        return result.evaluations() + result.hessianProducts();
    }

    private static String marked(Result result) {
        return calls(result) + (result.converged() ? "" : "*");
    }

    private void heading(String... columns) {
        line("| %s |%n%s|", String.join(" | ", columns), "|---".repeat(columns.length));
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private void line(String format, Object... arguments) {
        command.commandLine().getOut().println(String.format(Locale.ROOT, format, arguments));
        command.commandLine().getOut().flush();
    }
}
