package org.adjoint4j.optim.internal.stop;

import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.TypicalSizes;
import org.adjoint4j.optim.internal.state.Fields;

/** Notices steps that lead nowhere, and finds out why a run cannot go on. */
public final class Stall {
    private static final int MOST_TINY_STEPS = 10; // a few may precede a recovery, as after a restart
    private static final String CHECK = "GradientCheck.of(f, result.point())";

    private final Run run;
    private double markedValue = Double.POSITIVE_INFINITY;
    private double markedNorm = Double.POSITIVE_INFINITY;
    private long markedIteration;
    private int tinySteps;

    public Stall(Run run) {
        this.run = run;
    }

    public void exchange(Fields fields) {
        markedValue = fields.number("stall.markedValue", markedValue);
        markedNorm = fields.number("stall.markedNorm", markedNorm);
        markedIteration = fields.count("stall.markedIteration", markedIteration);
        tinySteps = fields.upTo("stall.tinySteps", tinySteps, Integer.MAX_VALUE);
    }

    /** Call after each step. Returns true once neither f nor its gradient has reached a new low for long. */
    public boolean isWandering(double gradientNorm) {
        Point here = run.current();
        boolean lower = here.userF()
                < markedValue - run.iterate().noise() / run.iterate().scale();
        if (lower || gradientNorm < 0.99 * markedNorm) {
            markedValue = Math.min(markedValue, here.userF());
            markedNorm = gradientNorm;
            markedIteration = run.budget().iterations();
            tinySteps = 0;
            return false;
        }
        if (run.iterate().sizes().isStepWithin(1e-14)) {
            tinySteps++;
        }
        return tinySteps > MOST_TINY_STEPS || run.budget().iterations() - markedIteration > 200 + markedIteration / 2;
    }

    /** Says why a run is stuck at a point which fails the stopping test. */
    public String explain(double gradientNorm) {
        String stuck = Text.format("no step lowers f, and the largest entry of the gradient is %.2g", gradientNorm);
        if (!run.goals().usesDefaultTest()) {
            stuck += Text.format(" (tolerance %.2g)", run.goals().gradientTolerance());
        }
        if (run.iterate().hasJustSeenNonFinite()) {
            return stuck + ": f or its gradient is not finite just beyond this point; consider bounds";
        }
        double ratio = measuredOverPredicted(1e-5);
        if (Math.abs(ratio - 1) > 0.1 && Math.abs(measuredOverPredicted(1e-6) - ratio) < 0.05 * Math.abs(ratio - 1)) {
            String found =
                    Text.format(": along the gradient f changes by %.3g times what the gradient predicts", ratio);
            return stuck + found + ", so the gradient is wrong or f has a kink here; " + CHECK + " tells which";
        }
        return stuck + ": rounding limits the accuracy, or f is not smooth here; if the gradient is your own,"
                + " check it with " + CHECK;
    }

    /** Compares a change of f with the trapezoid rule on its slopes. Returns NaN if rounding would hide both. */
    private double measuredOverPredicted(double fraction) {
        Point here = run.current();
        TypicalSizes sizes = run.iterate().sizes();
        Point there = run.sampler().probe(fraction, i -> -Math.signum(here.g()[i]) * sizes.generous(i));
        double predicted = 0;
        for (int i = 0; i < run.size(); i++) {
            predicted += 0.5 * (here.g()[i] + there.g()[i]) * (there.x()[i] - here.x()[i]);
        }
        return Math.abs(predicted) > 100 * run.iterate().noise() ? (there.f() - here.f()) / predicted : Double.NaN;
    }
}
