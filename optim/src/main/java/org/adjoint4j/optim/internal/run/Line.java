package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.vector.Vectors;

/** The path clip(x + step · d) from the current point. Every trial point of every method is evaluated through one. */
public final class Line {
    /** Thrown through a method when the run has moved to a point at which the driver will stop. */
    public static final class Arrival extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Arrival() {
            super(null, null, false, false);
        }
    }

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

    /** Returns a step to try if the direction's length says nothing. It does not depend on the scale of f. */
    public double firstStep() {
        Iterate iterate = run.iterate();
        if (run.budget().iterations() == 0 && run.goals().setsFirstStep()) {
            // Gilbert and Lemaréchal (1989), §2.6.
            return 2 * iterate.scale() * run.goals().expectedDecrease() / -slope;
        }
        // A large variable is no licence for a small one to leap, perhaps onto a plateau.
        return Math.min(
                iterate.firstLength() / Vectors.norm(direction), iterate.sizes().stepToDouble(direction, 1));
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
        Iterate iterate = run.iterate();
        Point there = iterate.previous();
        if (run.sampler().reaches(iterate.current(), step, direction)) {
            return new Trial(step, 0, slope, slope, 0, false);
        }
        double slopeThere = run.sampler().evaluate(there, step, direction, true);
        if (!there.isFinite()) {
            iterate.rejectNonFinite();
            return new Trial(step, Double.NaN, Double.NaN, slope, Double.NaN, true);
        }
        if (endsRun(there)) { // whatever the search would have thought of it
            move(there.f - iterate.current().f);
            throw new Arrival();
        }
        return run.box().restricts()
                ? bent(step, iterate.current(), there)
                : new Trial(
                        step, iterate.change(step * slope, step * slopeThere), slopeThere, slope, step * slope, true);
    }

    private boolean endsRun(Point there) {
        Goals goals = run.goals();
        if (there.userF <= goals.targetValue()) {
            return true;
        }
        return there.f < run.iterate().lowest().f
                && (run.iterate().isFarOut(there)
                        || (!goals.usesDefaultTest() && run.box().gradientNorm(there) <= goals.gradientTolerance()));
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
        return new Trial(step, run.iterate().change(linearHere, linearThere), slopeThere, slopeHere, linearHere, true);
    }

    /** Moves the run to a trial of this line. Any but the latest has to be evaluated again, which may fail. */
    public boolean accept(Trial trial) {
        if (!trial.moved()
                || (trial.step() != latest.step() && !at(trial.step()).isFinite())) {
            return false;
        }
        move(latest.change());
        return true;
    }

    private void move(double change) {
        run.budget().spendIteration();
        run.iterate().accept(change);
    }
}
