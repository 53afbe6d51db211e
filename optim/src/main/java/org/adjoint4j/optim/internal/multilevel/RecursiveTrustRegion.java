package org.adjoint4j.optim.internal.multilevel;

import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The recursive trust region of Gratton, Sartenaer and Toint (2008). A step comes from a few conjugate gradients on the
 * Taylor model, or from lowering the coarse model within the radius; either is judged by the decrease that its model
 * promised. The radius limits the largest change of a variable, which means the same on every level.
 */
public final class RecursiveTrustRegion implements Cycle {
    private static final int SMOOTHING_PRODUCTS = 3;
    private static final int MOST_COARSEST_PRODUCTS = 100;
    private static final int COARSEST_STEPS = 3;
    private static final int MOST_TRIALS = 40;

    private double radius = Double.NaN;

    /** How far the model has fallen in the present visit. It is taken from slopes where rounding hides it. */
    private double change;

    @Override
    public int smoothingSteps() {
        return 1;
    }

    @Override
    public boolean smooth(Run run, double reach) {
        return taylorStep(run, reach, SMOOTHING_PRODUCTS);
    }

    private boolean taylorStep(Run run, double reach, int mostProducts) {
        for (int count = 0; count < MOST_TRIALS; count++) {
            double[] step = new double[run.size()];
            double predicted = conjugateGradients(run, limit(run, reach), mostProducts, step);
            Line line = new Line(run, step);
            if (predicted < 0 && judge(line, predicted)) {
                return true;
            }
            if (!line.latest().moved()) {
                break;
            }
        }
        radius = Double.NaN;
        return false;
    }

    private double limit(Run run, double reach) {
        if (Double.isNaN(radius)) {
            radius = Math.max(1, run.current().largestX());
        }
        return Math.min(radius, reach);
    }

    /** Steihaug's method in a cube. Returns the model's value at the step. */
    private static double conjugateGradients(Run run, double limit, int mostProducts, double[] step) {
        Products products = new Products(run);
        double[] residual = new double[step.length];
        Vectors.scale(residual, -1, run.current().g());
        double[] p = residual.clone();
        double[] product = new double[step.length];
        double size = Vectors.dot(residual, residual);
        double enough = 1e-4 * size;
        double value = 0;
        for (int k = 0; k < mostProducts && size > enough; k++) {
            products.times(p, product);
            double curvature = Vectors.dot(p, product);
            double farthest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < p.length; i++) {
                farthest = p[i] == 0 ? farthest : Math.min(farthest, (Math.copySign(limit, p[i]) - step[i]) / p[i]);
            }
            double t = curvature > 0 ? Math.min(size / curvature, farthest) : farthest;
            Vectors.add(step, step, t, p);
            value += t * (0.5 * t * curvature - size);
            if (t == farthest) {
                break;
            }
            Vectors.add(residual, residual, -t, product);
            double nextSize = Vectors.dot(residual, residual);
            Vectors.add(p, residual, nextSize / size, p);
            size = nextSize;
        }
        return value;
    }

    /** Tries the step, sets the next radius, and returns whether the run has moved. */
    private boolean judge(Line line, double predicted) {
        Trial trial = line.at(1);
        double length = Vectors.maxAbs(line.direction());
        double ratio = trial.change() / predicted;
        if (trial.moved()) {
            radius = ratio > 0.75 ? Math.max(radius, 2 * length) : ratio > 0.1 ? radius : 0.25 * length;
        }
        boolean accepted = ratio > 0.01 && line.accept(trial);
        change += accepted ? trial.change() : 0;
        return accepted;
    }

    @Override
    public boolean correct(Level level, Run run, double reach) {
        RecursiveTrustRegion below = (RecursiveTrustRegion) level.coarser().cycle;
        double limit = limit(run, reach);
        double[] step = level.correction(run, coarse -> below.visit(level.coarser(), coarse, limit));
        return below.change < 0 && judge(new Line(run, step), below.change);
    }

    @Override
    public void visit(Level level, Run run, double reach) {
        change = 0;
        radius = Double.NaN; // the level above limits this one, and a failure in an earlier visit should not
        double[] origin = run.current().x().clone();
        double[] moved = new double[origin.length];
        for (int turn = 0; turn < COARSEST_STEPS; turn++) {
            Vectors.add(moved, run.current().x(), -1, origin);
            double left = reach - Vectors.maxAbs(moved);
            if (left < 0.01 * reach) {
                return;
            }
            if (level.isCoarsest()) {
                taylorStep(run, left, MOST_COARSEST_PRODUCTS);
            } else if (turn == 1) {
                correct(level, run, left);
            } else {
                smooth(run, left);
            }
        }
    }
}
