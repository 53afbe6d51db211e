package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.vector.Vectors;

/** The path clip(x + step · d) from the current point. Every trial point of every method is evaluated through one. */
public final class Line {
    private final Run run;
    private final double[] direction;
    private final double slope;
    private Trial latest;

    /** {@code slope} is g·d. With bounds, d must not point out of the box where x is on its edge. */
    public Line(Run run, double[] direction, double slope) {
        this.run = run;
        this.direction = direction;
        this.slope = slope;
        latest = origin();
    }

    public Line(Run run, double[] direction) {
        this(run, direction, Vectors.dot(run.current().g, direction));
    }

    public Run run() {
        return run;
    }

    public double[] direction() {
        return direction;
    }

    public double slope() {
        return slope;
    }

    public Trial origin() {
        return new Trial(0, 0, slope, slope, 0, false);
    }

    /** Returns the latest trial, which after a search is the accepted one. */
    public Trial latest() {
        return latest;
    }

    /** Evaluates the point at this step. */
    public Trial at(double step) {
        latest = evaluate(step);
        return latest;
    }

    private Trial evaluate(double step) {
        Point here = run.current();
        Point there = run.trial();
        if (run.mover().reaches(here, here, step, direction)) {
            return new Trial(step, 0, slope, slope, 0, false);
        }
        double slopeThere = run.mover().evaluate(there, here, step, direction);
        if (!there.isFinite()) {
            run.sawNonFinite(there);
            return new Trial(step, Double.NaN, Double.NaN, slope, Double.NaN, true);
        }
        run.haltIfGoalIsMet();
        return run.box().restricts()
                ? bent(step, here, there)
                : new Trial(step, run.change(step * slope, step * slopeThere), slopeThere, slope, step * slope, true);
    }

    private Trial bent(double step, Point here, Point there) {
        double linearHere = 0;
        double linearThere = 0;
        double slopeHere = 0;
        double slopeThere = 0;
        for (int i = 0; i < direction.length; i++) {
            double move = there.x[i] - here.x[i];
            linearHere += here.g[i] * move;
            linearThere += there.g[i] * move;
            // A variable that has reached its bound moves no further, unless it got there uphill: that is an overshoot.
            double term = there.g[i] * direction[i];
            if (term > 0 || run.box().room(i, there.x[i], direction[i]) > 0) {
                slopeHere += here.g[i] * direction[i];
                slopeThere += term;
            }
        }
        return new Trial(step, run.change(linearHere, linearThere), slopeThere, slopeHere, linearHere, true);
    }

    /** Moves the run to a trial of this line. Any but the latest has to be evaluated again, which may fail. */
    public boolean accept(Trial trial) {
        if (!trial.moved()
                || (trial.step() != latest.step() && !at(trial.step()).isFinite())) {
            return false;
        }
        run.accept(latest.change());
        return true;
    }
}
