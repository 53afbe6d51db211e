package org.adjoint4j.optim.internal.multilevel;

import org.adjoint4j.optim.internal.model.MatrixFreeHessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Trial;
import org.adjoint4j.optim.internal.trust.QuadraticModel;
import org.adjoint4j.optim.internal.trust.Steihaug;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The recursive trust region of Gratton, Sartenaer and Toint (2008). A step comes from a few conjugate gradients on the
 * Taylor model, or from lowering the coarse model within the radius; either is judged by the decrease that its model
 * promised. The radius limits the largest change of a variable, which means the same on every level.
 */
public final class RecursiveTrustRegion implements Cycle {
    private static final int SMOOTHING_PRODUCTS = 3; // the first few take out the rough error
    private static final int MOST_COARSEST_PRODUCTS = 100; // a guard, should that level not be small
    private static final int TURNS = 3; // those of a V-cycle: smooth, correct, smooth
    private static final int MOST_TRIALS = 40; // each failure quarters the radius, so these pass rounding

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

    /** Steihaug's method in a cube, down to a hundredth of the gradient. Returns the model's value at the step. */
    private static double conjugateGradients(Run run, double limit, int mostProducts, double[] step) {
        double[] g = run.current().g();
        double enough = 1e-4 * Vectors.dot(g, g);
        QuadraticModel model =
                new QuadraticModel(g, new MatrixFreeHessian(run), 0, Box.NONE, run.budget()::requireTime);
        return Steihaug.descend(model, (s, p) -> toFace(s, p, limit), mostProducts, square -> square <= enough, step);
    }

    private static double toFace(double[] step, double[] p, double limit) {
        double farthest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < p.length; i++) {
            farthest = p[i] == 0 ? farthest : Math.min(farthest, (Math.copySign(limit, p[i]) - step[i]) / p[i]);
        }
        return farthest;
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
        for (int turn = 0; turn < TURNS; turn++) {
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
