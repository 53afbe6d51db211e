package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import org.adjoint4j.optim.internal.model.StoredHessian;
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
    public double solve(Model model, double radius, double[] step) {
        Arrays.setAll(units, i -> run.sizes().generous(i, run.current()));
        double[] gradient = new double[step.length];
        Vectors.multiply(gradient, model.gradient(), units);
        StoredHessian hessian = StoredHessian.of(model.hessian(), model.size()).scaled(units);
        double value =
                scaled.solve(new Model(gradient, hessian, 0, model.steps().dividedBy(units)), radius, step);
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
