package org.adjoint4j.optim.internal.auto;

import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;

/** Guesses how long a first-order method has yet to run, from the fall of its gradient in the later part of the run. */
final class Forecast {
    /** The fall of the gradient that the default stopping test usually asks for. */
    private static final double USUAL_FALL = 1e-10;

    /** A slow stretch may be a hill that ends soon, so no forecast exceeds the calls so far by more than this. */
    private static final double MOST_GROWTH = 4;

    private record Mark(long cost, double lowestNorm) {
        Mark exchange(String name, Fields fields) {
            return new Mark(fields.count(name + ".cost", cost), fields.number(name + ".lowestNorm", lowestNorm));
        }
    }

    private final Run run;
    private double target;
    private Mark older;
    private Mark newer;
    private Mark now;

    Forecast(Run run) {
        this.run = run;
        now = new Mark(run.budget().cost(), run.gradientNorm());
        older = now;
        newer = now;
        double tolerance = run.goals().usesDefaultTest() ? 0 : run.goals().gradientTolerance();
        target = Math.max(tolerance, USUAL_FALL * now.lowestNorm());
    }

    /** Call after each step. */
    void extend() {
        now = new Mark(run.budget().cost(), Math.min(now.lowestNorm(), run.gradientNorm()));
        if (2 * now.cost() >= 3 * newer.cost() + 4) {
            older = newer;
            newer = now;
        }
    }

    double callsLeft() {
        double gained = StrictMath.log(older.lowestNorm() / now.lowestNorm());
        double needed = Math.max(1, StrictMath.log(now.lowestNorm() / target));
        return Math.min(needed / gained * (double) (now.cost() - older.cost()), MOST_GROWTH * (double) now.cost());
    }

    void exchange(Fields fields) {
        target = fields.number("forecast.target", target);
        older = older.exchange("forecast.older", fields);
        newer = newer.exchange("forecast.newer", fields);
        now = now.exchange("forecast.now", fields);
    }
}
