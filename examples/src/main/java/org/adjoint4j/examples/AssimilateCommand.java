package org.adjoint4j.examples;

import java.util.concurrent.Callable;
import org.adjoint4j.GradientCost;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Iteration;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "assimilate",
        description = "Recover the initial state of a Lorenz-96 model from noisy observations.",
        showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class AssimilateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--sites", paramLabel = "N", description = "Unknowns in the state, 4 to 100000.")
    private int sites = 40;

    @Option(
            names = "--times",
            paramLabel = "N",
            description = "Times of observation, 1 to 100. The model is chaotic, so many bring false minima.")
    private int times = 10;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the true state and the noise.")
    private long seed = 1;

    @Override
    public Integer call() {
        requireBetween("--sites", sites, 4, 100_000);
        requireBetween("--times", times, 1, 100);
        Assimilation problem = new Assimilation(sites, times, seed);
        double[] guess = problem.firstGuess();
        Report report = new Report(command);
        report.line("Recovering the initial state of a Lorenz-96 model with %d sites (seed %d).", sites, seed);
        report.line("Every second site is observed %d times, with noise of %s.", times, Assimilation.OBSERVATION_ERROR);
        report.line("%n%9s %14s %10s", "iteration", "cost", "rms error");
        report.line("%9d %14.4f %10.4f", 0, problem.cost(guess), problem.error(guess));

        Adjoint cost = Adjoint.of(problem::cost);
        Result result =
                Optim.minimizer().listener(step -> show(step, problem, report)).minimize(cost, guess);

        report.line("");
        report.outcome(result);
        report.line("%-14s%.4f", "final cost", result.value());
        report.line("%-14s%.4f", "error before", problem.error(guess));
        report.line("%-14s%.4f", "error after", problem.error(result.point()));
        GradientCost time = GradientCost.measure(problem::cost, cost, result.point());
        report.line(
                "%-14s%.2f +/- %.2f (time of value and gradient / time of value)",
                "kappa", time.kappa(), time.spread());
        report.line("%-14s%d", "tape bytes", cost.tapeReport(result.point()).peakBytes());
        return result.converged() ? 0 : 1;
    }

    /** Shows iterations 1, 2, 4, 8 and so on. */
    private static void show(Iteration step, Assimilation problem, Report report) {
        if (Long.bitCount(step.iteration()) == 1) {
            report.line("%9d %14.4f %10.4f", step.iteration(), step.value(), problem.error(step.point()));
        }
    }

    private void requireBetween(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new ParameterException(
                    command.commandLine(), option + " must be from " + least + " to " + most + ", but is " + value);
        }
    }
}
