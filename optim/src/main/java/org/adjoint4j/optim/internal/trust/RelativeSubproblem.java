package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Solves a subproblem with a stored Hessian in a region that limits the relative change of each variable, whatever its unit. */
public final class RelativeSubproblem implements Subproblem {
    private final Run run;
    private final Subproblem scaled;

    /** What a step of length one may change each variable by. */
    private final double[] units;

    public RelativeSubproblem(Run run, Subproblem scaled) {
        this.run = run;
        this.scaled = scaled;
        units = new double[run.size()];
    }

    @Override
    public double firstRadius(double euclidean) {
        return 0.5;
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        Arrays.setAll(units, i -> run.iterate().sizes().generous(i));
        double[] gradient = new double[step.length];
        Vectors.multiply(gradient, model.gradient(), units);
        Box steps = model.steps().dividedBy(units);
        QuadraticModel relative =
                new QuadraticModel(gradient, model.entries().scaled(units), 0, steps, model.checkTime());
        double value = scaled.solve(relative, radius, step);
        Vectors.multiply(step, step, units);
        return value;
    }

    @Override
    public double length(double[] step) {
        double[] relative = new double[step.length];
        Arrays.setAll(relative, i -> step[i] / units[i]);
        return Vectors.norm(relative);
    }
}
