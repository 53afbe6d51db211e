package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.vector.Kernels;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Forms and evaluates clip(x + step · d). The objective sees no point outside the box, or one that is not finite. */
final class Mover {
    private final Evaluator evaluator;
    private final Box box;

    Mover(Evaluator evaluator, Box box) {
        this.evaluator = evaluator;
        this.box = box;
    }

    /** Returns whether the step from {@code origin} ends at {@code target}. The first entry usually settles it. */
    boolean reaches(Point target, Point origin, double step, double[] direction) {
        for (int i = 0; i < direction.length; i++) {
            if (box.clip(i, origin.x[i] + step * direction[i]) != target.x[i]) {
                return false;
            }
        }
        return true;
    }

    /** Makes {@code target} the end of the step, unless it already is, and returns its gradient times the direction. */
    double evaluate(Point target, Point origin, double step, double[] direction) {
        if (!target.evaluated || !reaches(target, origin, step, direction)) {
            move(target, origin, step, direction);
            if (!Double.isFinite(target.largestX)) {
                target.f = Double.NaN;
                target.userF = Double.NaN;
                return Double.NaN;
            }
            evaluator.evaluate(target);
        }
        int n = direction.length;
        Kernels kernels = Vectors.kernels(n);
        double slope = 0;
        target.largestG = 0;
        for (int from = 0, to; from < n; from = to) {
            to = Vectors.blockEnd(from, n);
            slope += kernels.dot(target.g, direction, from, to);
            target.largestG = Math.max(target.largestG, kernels.maxAbs(target.g, from, to));
        }
        return slope;
    }

    private void move(Point target, Point origin, double step, double[] direction) {
        int n = direction.length;
        target.evaluated = false;
        target.largestX = 0;
        for (int from = 0, to; from < n; from = to) {
            to = Vectors.blockEnd(from, n);
            Vectors.add(target.x, origin.x, step, direction, from, to);
            if (box.restricts()) {
                for (int i = from; i < to; i++) {
                    target.x[i] = box.clip(i, target.x[i]);
                }
            }
            target.largestX = Math.max(target.largestX, Vectors.kernels(n).maxAbs(target.x, from, to));
        }
    }
}
