package org.adjoint4j.optim.internal.trust;

import org.adjoint4j.optim.internal.model.ForcingSequence;
import org.adjoint4j.optim.internal.model.HessianSource;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.search.Interpolation;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A model and a subproblem solver in a trust region: Nocedal and Wright (2006), algorithm 4.1. */
public final class TrustRegionMethod implements Method {
    private static final int MOST_TRIALS = 100; // each failure at least halves the radius
    private static final double ACCEPTABLE = 1e-4; // their η; small, so that a paid decrease is kept
    private static final double POOR = 0.25; // theirs, for shrinking the radius
    private static final double GOOD = 0.75; // theirs, for widening it

    private final Run run;
    private final HessianSource source;
    private final Subproblem subproblem;
    private final ForcingSequence forcing = new ForcingSequence(ForcingSequence.Rule.SUPERLINEAR);
    private final double[] step;
    private double radius = Double.NaN;

    /** With bounds, the subproblem must keep to them, as a {@link BoxSubproblem} does. */
    public TrustRegionMethod(Run run, HessianSource source, Subproblem subproblem) {
        this.run = run;
        this.source = source;
        this.subproblem = subproblem;
        step = new double[run.size()];
    }

    @Override
    public boolean advance() {
        if (tryRadii()) {
            return true;
        }
        radius = Double.NaN;
        return source.restart() && tryRadii();
    }

    private boolean tryRadii() {
        double[] g = run.current().g();
        Box steps = run.box().around(run.current().x());
        for (int i = 0; i < g.length; i++) {
            step[i] = steps.room(i, 0, -g[i]) > 0 ? -g[i] : 0;
        }
        double norm = Vectors.norm(step);
        double tolerance = Math.max(forcing.next(norm), 0.5 * run.gradientTolerance());
        if (Double.isNaN(radius)) {
            radius = subproblem.firstRadius(
                    norm > 0
                            ? norm * new Line(run, step, -norm * norm).firstStep()
                            : run.iterate().firstLength());
        }
        int failures = 0;
        boolean shrunk = false;
        for (int count = 0; count < MOST_TRIALS && radius > 0; count++) {
            run.budget().requireTime();
            QuadraticModel model = new QuadraticModel(g, source.hessian(), tolerance, steps, run.budget()::requireTime);
            double predicted = subproblem.solve(model, radius, step);
            if (!(predicted < 0)) {
                return false;
            }
            double length = Math.min(radius, subproblem.length(step));
            Line line = new Line(run, step);
            Trial trial = line.at(1);
            if (!trial.moved()) {
                if (shrunk || length < 0.9 * radius) {
                    return false;
                }
                radius *= 100;
                continue;
            }
            double ratio = trial.change() / predicted;
            radius = trial.isFinite()
                    ? nextRadius(ratio, length, line, trial)
                    : length * Interpolation.retreat(++failures);
            boolean accepted = ratio > ACCEPTABLE && line.accept(trial);
            if (trial.isFinite()) {
                source.learn();
            }
            if (accepted) {
                return true;
            }
            shrunk = true;
        }
        return false;
    }

    private double nextRadius(double ratio, double length, Line line, Trial trial) {
        if (ratio < POOR) {
            return length * Interpolation.clamp(Interpolation.afterOvershoot(line.origin(), trial), 0.1, 0.5, 0.25);
        }
        return ratio > GOOD ? Math.max(radius, (Math.abs(ratio - 1) < 0.05 ? 4 : 2) * length) : radius;
    }
}
