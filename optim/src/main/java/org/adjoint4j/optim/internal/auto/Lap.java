package org.adjoint4j.optim.internal.auto;

import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;

/** A stretch of steps by one method: what it cost, and what it gained. */
final class Lap {
    private final Run run;
    private long startCost;
    private double startValue;
    private double startNorm;
    private double lowestNorm = Double.POSITIVE_INFINITY;
    private double decrease;
    private long cost;
    private int steps;

    Lap(Run run) {
        this.run = run;
        startCost = run.budget().cost();
        startValue = run.current().f();
        startNorm = run.gradientNorm();
    }

    /** Call after each step. */
    void extend() {
        steps++;
        cost = run.budget().cost() - startCost;
        decrease = startValue - run.current().f();
        lowestNorm = Math.min(lowestNorm, run.gradientNorm());
    }

    long cost() {
        return cost;
    }

    int steps() {
        return steps;
    }

    double lowestNorm() {
        return lowestNorm;
    }

    /**
     * Compares the decrease of f per call, or that of the gradient where rounding hides the former. Each of this lap's
     * calls weighs as much as {@code handicap} of the other's.
     */
    boolean beats(Lap other, double handicap) {
        if (Math.max(decrease, other.decrease) > 100 * run.iterate().noise()) {
            return decrease / cost / handicap > other.decrease / other.cost;
        }
        return digitsGained() / cost / handicap > other.digitsGained() / other.cost;
    }

    double digitsGained() {
        return StrictMath.log10(startNorm / lowestNorm);
    }

    void exchange(String name, Fields fields) {
        startCost = fields.count(name + ".startCost", startCost);
        startValue = fields.number(name + ".startValue", startValue);
        startNorm = fields.number(name + ".startNorm", startNorm);
        lowestNorm = fields.number(name + ".lowestNorm", lowestNorm);
        decrease = fields.number(name + ".decrease", decrease);
        cost = fields.count(name + ".cost", cost);
        steps = fields.upTo(name + ".steps", steps, Integer.MAX_VALUE);
    }
}
