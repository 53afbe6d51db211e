package org.adjoint4j.optim.internal.model;

import java.util.Arrays;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Hessian-vector products at the current point of a run: the objective's own if it has them, and otherwise forward
 * differences of the gradient, which stay in the box and count as evaluations.
 */
public final class MatrixFreeHessian implements Hessian {
    /** The root of the rounding unit balances truncation, O(h), against rounding, O(ε/h). */
    private static final double RELATIVE_STEP = 0x1p-26;

    private final Run run;
    private double[] part = {};

    public MatrixFreeHessian(Run run) {
        this.run = run;
    }

    /** Returns the relative error to expect of a product, with a margin. */
    public double accuracy() {
        return run.oracle().hasProducts() ? 1e-12 : 1e-6;
    }

    /** Overwrites {@code product}. An entry that is not finite becomes 0, so that the gradient alone leads there. */
    @Override
    public void times(double[] v, double[] product) {
        Arrays.fill(product, 0);
        double largest = Vectors.maxAbs(v);
        if (largest == 0 || !Double.isFinite(largest)) {
            return;
        }
        if (!run.oracle().hessianTimes(run.current(), v, product)) {
            Arrays.fill(product, 0);
            difference(v, product);
        }
        if (!Double.isFinite(Vectors.maxAbs(product))) {
            Arrays.setAll(product, i -> Double.isFinite(product[i]) ? product[i] : 0);
        }
    }

    private void difference(double[] v, double[] product) {
        Point here = run.current();
        Box box = run.box();
        double step = Double.MAX_VALUE;
        for (int i = 0; i < v.length; i++) {
            double room = Math.max(box.room(i, here.x()[i], 1), box.room(i, here.x()[i], -1));
            if (v[i] != 0 && room > 0) {
                step = Math.min(
                        step,
                        Math.min(room, RELATIVE_STEP * run.iterate().sizes().generous(i)) / Math.abs(v[i]));
            }
        }
        if (!box.restricts()) {
            if (!addDifference(step, v, product)) {
                addDifference(-step, v, product);
            }
            return;
        }
        // The entries of v that have no room ahead are differenced backwards, in a second evaluation.
        if (part.length != v.length) {
            part = new double[v.length];
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int i = 0; i < v.length; i++) {
                double ahead = box.room(i, here.x()[i], v[i]);
                boolean forwards = ahead > step * Math.abs(v[i]) || ahead >= box.room(i, here.x()[i], -v[i]);
                part[i] = forwards == (sign > 0) ? v[i] : 0;
            }
            addDifference(sign * step, part, product);
        }
    }

    private boolean addDifference(double step, double[] v, double[] product) {
        Point here = run.current();
        Point there = run.sampler().probe(step, v);
        for (int i = 0; there.isFinite() && i < v.length; i++) {
            product[i] += (there.g()[i] - here.g()[i]) / step;
        }
        return there.isFinite();
    }
}
