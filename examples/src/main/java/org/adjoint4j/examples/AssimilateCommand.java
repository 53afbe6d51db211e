package org.adjoint4j.examples;

import java.util.concurrent.Callable;
import org.adjoint4j.GradientCost;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Iteration;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "assimilate",
        description = "Recover the initial state of a Lorenz-96 model from noisy observations.",
        footer = {
            "%nA window of 20,000 time steps, in the memory of 20 states:",
            "  ./run assimilate --steps 2000 --snapshots 20"
        },
        showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class AssimilateCommand implements Callable<Integer> {
    /** The model is chaotic, so a long window has false minima. They are avoided by lengthening it this much a time. */
    private static final int TIMES_PER_STAGE = 10;

    @Spec
    private CommandSpec command;

    @Option(names = "--sites", paramLabel = "N", description = "Unknowns in the state, 4 to 100000.")
    private int sites = 40;

    @Option(
            names = "--window",
            paramLabel = "N",
            description = "Times of observation, 1 to 100. A long window is fitted in stages of ten.")
    private int window = 10;

    @Option(names = "--steps", paramLabel = "N", description = "Time steps between observations, 1 to 100000.")
    private int steps = 2;

    @Option(
            names = "--snapshots",
            paramLabel = "N",
            description = "Keep only this many states, 1 to 100000, and repeat steps from them.")
    private @Nullable Integer snapshots;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the true state and the noise.")
    private long seed = 1;

    private long evaluations;

    @Override
    public Integer call() {
        Options.requireBetween(command, "--sites", sites, 4, 100_000);
        Options.requireBetween(command, "--window", window, 1, 100);
        Options.requireBetween(command, "--steps", steps, 1, 100_000);
        if (snapshots != null) {
            Options.requireBetween(command, "--snapshots", snapshots, 1, 100_000);
        }
        try {
            return assimilate(new Assimilation(sites, window, steps, seed), new Report(command));
        } catch (TapeOverflowException e) {
            command.commandLine().getErr().printf("%s%nHere, that is the option --snapshots.%n", e.getMessage());
            return 1;
        }
    }

    private int assimilate(Assimilation problem, Report report) {
        report.line("Recovering the initial state of a Lorenz-96 model with %d sites (seed %d).", sites, seed);
        report.line(
                "Every second site is observed %d times in %d time steps, with noise of %s.",
                window, window * steps, Assimilation.OBSERVATION_ERROR);
        if (snapshots != null) {
            report.line("The gradient keeps %d snapshots of the state.", snapshots);
        }
        report.line("%n%9s %14s %10s", "iteration", "cost", "rms error");
        Result result = fit(problem, Math.min(window, TIMES_PER_STAGE), problem.firstGuess(), report);
        for (int fitted = TIMES_PER_STAGE; fitted < window; fitted += TIMES_PER_STAGE) {
            result = fit(problem, Math.min(window, fitted + TIMES_PER_STAGE), result.point(), report);
        }

        report.line("%n%-14s%s", "converged", result.converged() ? "yes" : "no: " + result.message());
        report.line("%-14s%d", "evaluations", evaluations);
        report.line("%-14s%.4f", "final cost", result.value());
        report.line("%-14s%.4f", "error before", problem.error(problem.firstGuess()));
        report.line("%-14s%.4f", "error after", problem.error(result.point()));
        showGradient(cost(problem, window), result.point(), report);
        return result.converged() ? 0 : 1;
    }

    private ScalarFunction cost(Assimilation problem, int times) {
        if (snapshots == null) {
            return initial -> problem.cost(initial, times);
        }
        int kept = snapshots;
        return initial -> problem.checkpointedCost(initial, times, kept);
    }

    /** Shows the course of the first stage, and the end of each later one. */
    private Result fit(Assimilation problem, int times, double[] start, Report report) {
        ScalarFunction cost = cost(problem, times);
        Result result;
        if (times <= TIMES_PER_STAGE) {
            report.line("%9d %14.4f %10.4f", 0, cost.value(start), problem.error(start));
            result = Optim.minimizer()
                    .listener(step -> show(step, problem, report))
                    .minimize(cost, start);
        } else {
            result = Optim.minimize(cost, start);
            report.line(
                    "%9s %14.4f %10.4f  with a window of %d",
                    "+" + result.iterations(), result.value(), problem.error(result.point()), times);
        }
        evaluations += result.evaluations();
        return result;
    }

    /** Shows iterations 1, 2, 4, 8 and so on. */
    private static void show(Iteration step, Assimilation problem, Report report) {
        if (Long.bitCount(step.iteration()) == 1) {
            report.line("%9d %14.4f %10.4f", step.iteration(), step.value(), problem.error(step.point()));
        }
    }

    private static void showGradient(ScalarFunction cost, double[] point, Report report) {
        Adjoint adjoint = Adjoint.of(cost);
        GradientCost time = GradientCost.measure(cost, adjoint, point);
        report.line(
                "%-14s%.2f +/- %.2f (time of value and gradient / time of value)",
                "kappa", time.kappa(), time.spread());
        TapeReport tape = adjoint.tapeReport(point);
        report.line("%-14s%d", "tape bytes", tape.peakBytes());
        report.line("%n%s", tape.toString().stripTrailing());
    }
}
