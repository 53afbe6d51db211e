package org.adjoint4j.optim.internal.auto;

import org.adjoint4j.optim.internal.run.Run;

/** Guesses how long a first-order method has yet to run, from how fast its gradient has lately fallen. */
final class Forecast {
    private static final int WINDOW = 8;

    /** The fall of the gradient that the default stopping test usually asks for. */
    private static final double USUAL_FALL = 1e-10;

    /** A slow stretch may be a hill that ends soon, so no forecast exceeds the calls so far by more than this. */
    private static final double MOST_GROWTH = 4;

    private final Run run;
    private final double target;
    private final double[] lowestNorms = new double[WINDOW + 1];
    private final long[] costs = new long[WINDOW + 1];
    private long steps;

    Forecast(Run run) {
        this.run = run;
        lowestNorms[0] = run.gradientNorm(run.current());
        costs[0] = run.budget().cost();
        double tolerance = run.goals().usesDefaultTest() ? 0 : run.goals().gradientTolerance();
        target = Math.max(tolerance, USUAL_FALL * lowestNorms[0]);
    }

    /** Call after each step. */
    void extend() {
        double lowest = Math.min(lowestNorms[slot(steps)], run.gradientNorm(run.current()));
        steps++;
        lowestNorms[slot(steps)] = lowest;
        costs[slot(steps)] = run.budget().cost();
    }

    long steps() {
        return steps;
    }

    double callsLeft() {
        int now = slot(steps);
        int then = slot(Math.max(0, steps - WINDOW));
        double gained = StrictMath.log(lowestNorms[then] / lowestNorms[now]);
        double needed = Math.max(1, StrictMath.log(lowestNorms[now] / target));
        return Math.min(needed / gained * (double) (costs[now] - costs[then]), MOST_GROWTH * (double) costs[now]);
    }

    private static int slot(long step) {
        return (int) (step % (WINDOW + 1));
    }
}
