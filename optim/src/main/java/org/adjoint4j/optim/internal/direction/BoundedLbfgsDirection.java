package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.Secant;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * L-BFGS in a box, by two-metric projection. A variable is held if a step scaled by H₀ would carry it past its bound;
 * it then goes to that bound. The others take an L-BFGS step, from pairs that leave out the variables at rest on a
 * bound. The search follows the projection of the line, so many bounds can be reached or left in one step.
 */
public final class BoundedLbfgsDirection implements Direction {
    private final Run run;
    private final Box box;
    private final LimitedMemoryMatrix matrix;
    private final double[] freeGradient;
    private final double[] direction;

    public BoundedLbfgsDirection(Run run, int memory, Scaling scaling) {
        this.run = run;
        box = run.box();
        matrix = LimitedMemoryMatrix.of(run, memory, scaling);
        freeGradient = new double[run.size()];
        direction = new double[run.size()];
    }

    @Override
    public Proposal propose(boolean stepped) {
        if (stepped) {
            matrix.add(Refinement.of(this::writePair, measure(), run, matrix));
        }
        double[] x = run.current().x();
        double[] g = run.current().g();
        for (int i = 0; i < x.length; i++) {
            freeGradient[i] = isHeld(i, x[i], g[i]) ? 0 : g[i];
        }
        matrix.multiply(-1, freeGradient, direction);
        for (int i = 0; i < x.length; i++) {
            if (isHeld(i, x[i], g[i])) {
                // A little too far, so that rounding cannot leave it just short of the bound.
                direction[i] = -Math.signum(g[i]) * box.room(i, x[i], -g[i]) * (1 + 0x1p-40);
            } else if (box.room(i, x[i], direction[i]) == 0) {
                direction[i] = 0;
            }
        }
        double slope = Vectors.dot(g, direction);
        return new Proposal(new Line(run, direction, slope), matrix.firstStep(run, direction, slope));
    }

    private boolean isHeld(int i, double x, double g) {
        double reach = matrix.pairs() > 0 ? matrix.initialEntry(i) * Math.abs(g) : 0;
        return g != 0 && box.room(i, x, -g) <= reach;
    }

    private Refinement.Measures measure() {
        double[] s = direction; // both are free until the next direction is formed
        double[] y = freeGradient;
        writePair(s, y, 0, s.length);
        return new Refinement.Measures(
                Vectors.dot(s, y),
                Vectors.dot(s, run.current().g()),
                matrix.keepsNewest() ? Vectors.dot(s, matrix.newestY()) : 0,
                matrix.keepsNewest() ? Vectors.dot(y, matrix.newestS()) : 0);
    }

    private void writePair(double[] s, double[] y, int from, int to) {
        new Secant(run).write(s, y, from, to);
        double[] x = run.current().x();
        for (int i = from; i < to; i++) {
            if (s[i] == 0 && box.touches(i, x[i])) {
                y[i] = 0;
            }
        }
    }

    @Override
    public boolean restart() {
        boolean hadPairs = matrix.pairs() > 0;
        matrix.clear();
        return hadPairs;
    }

    @Override
    public boolean savesItself() {
        return true;
    }

    @Override
    public void warmStart(SavedFile file) {
        matrix.warmStart(file, run.gradientFactorFrom(file));
    }

    @Override
    public void exchange(Fields fields) {
        matrix.exchange(fields);
    }
}
