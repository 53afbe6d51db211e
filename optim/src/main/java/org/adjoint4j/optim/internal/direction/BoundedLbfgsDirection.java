package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * L-BFGS in a box, by two-metric projection. A variable is held if a step scaled by H₀ would carry it past its bound;
 * it then goes to that bound. The others take an L-BFGS step, from pairs that leave out the variables at rest on a
 * bound. The search follows the projection of the line, so many bounds can be reached or left in one step.
 */
public final class BoundedLbfgsDirection extends LimitedMemoryDirection {
    private final Box box;
    private final double[] freeGradient;

    public BoundedLbfgsDirection(Run run, int memory, Scaling scaling) {
        super(run, memory, scaling);
        box = run.box();
        freeGradient = new double[run.size()];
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
                direction[i] = -Math.signum(g[i]) * box.room(i, x[i], -g[i]) * Box.OVERSHOOT;
            } else if (box.room(i, x[i], direction[i]) == 0) {
                direction[i] = 0;
            }
        }
        return along(new Line(run, direction));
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
        run.iterate().secant().write(s, y, from, to);
        double[] x = run.current().x();
        for (int i = from; i < to; i++) {
            if (s[i] == 0 && box.touches(i, x[i])) {
                y[i] = 0;
            }
        }
    }
}
