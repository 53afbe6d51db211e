package org.adjoint4j.optim.internal.run;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.optim.internal.vector.Kernels;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Forms and evaluates clip(x + step · d) from the current point. The objective sees no point outside the box, none that
 * is not finite, and none twice in a row.
 */
public final class Sampler {
    private final Iterate iterate;
    private final Oracle oracle;
    private final Box box;
    private @Nullable Point aside;
    private Runnable searchListener = () -> {};

    Sampler(Iterate iterate, Oracle oracle, Box box) {
        this.iterate = iterate;
        this.oracle = oracle;
        this.box = box;
    }

    /** Says that trials are about to overwrite the previous point, and that the method has no more need of it. */
    public void beginSearch() {
        searchListener.run();
    }

    public void onSearch(Runnable listener) {
        searchListener = listener;
    }

    /** Probes at this fraction of an offset, which is given entry by entry. */
    public Point probe(double fraction, IntToDoubleFunction offset) {
        double[] direction = new double[iterate.current().x.length];
        Arrays.setAll(direction, offset);
        return probe(fraction, direction);
    }

    /** Evaluates a point for a measurement. The current and the previous point stay as they are. */
    public Point probe(double step, double[] direction) {
        if (reaches(iterate.current(), step, direction)) {
            return iterate.current();
        }
        Point trial = iterate.previous();
        return trial.evaluated && reaches(trial, step, direction) ? trial : evaluateAside(step, direction, false);
    }

    /** The same with the reading of the run's {@link ModelSource}. Returns null if the point shows nothing new. */
    public @Nullable Point probeWithReading(double step, double[] direction) {
        Point there = reaches(iterate.current(), step, direction) ? null : evaluateAside(step, direction, true);
        return there != null && there.isFinite() ? there : null;
    }

    /** Goes back to the plain objective, and frees the readings. */
    public void stopReading() {
        oracle.readWith(null);
        iterate.current().reading = null;
        iterate.previous().reading = null;
        aside = null;
    }

    private Point evaluateAside(double step, double[] direction, boolean withReading) {
        if (aside == null || aside.scale != iterate.scale()) {
            aside = new Point(direction.length);
        }
        aside.evaluated &= !withReading || aside.reading != null;
        evaluate(aside, step, direction, withReading);
        return aside;
    }

    /** Returns whether the step ends at {@code target}. The first entry usually settles it. */
    boolean reaches(Point target, double step, double[] direction) {
        double[] x = iterate.current().x;
        for (int i = 0; i < direction.length; i++) {
            if (box.clip(i, x[i] + step * direction[i]) != target.x[i]) {
                return false;
            }
        }
        return true;
    }

    /** Makes {@code target} the end of the step, unless it already is, and returns its gradient times the direction. */
    double evaluate(Point target, double step, double[] direction, boolean withReading) {
        if (!target.evaluated || !reaches(target, step, direction)) {
            move(target, step, direction);
            if (!Double.isFinite(target.largestX)) {
                target.f = Double.NaN;
                target.userF = Double.NaN;
                return Double.NaN;
            }
            oracle.evaluate(target, withReading);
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

    private void move(Point target, double step, double[] direction) {
        int n = direction.length;
        target.evaluated = false;
        target.scale = iterate.scale();
        target.largestX = 0;
        for (int from = 0, to; from < n; from = to) {
            to = Vectors.blockEnd(from, n);
            Vectors.add(target.x, iterate.current().x, step, direction, from, to);
            if (box.restricts()) {
                for (int i = from; i < to; i++) {
                    target.x[i] = box.clip(i, target.x[i]);
                }
            }
            target.largestX = Math.max(target.largestX, Vectors.kernels(n).maxAbs(target.x, from, to));
        }
    }
}
