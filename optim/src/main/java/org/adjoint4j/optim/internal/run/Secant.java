package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.vector.Vectors;

/** The last step s of a run and the change y of the gradient over it. */
public record Secant(Point now, Point before) {
    public void write(double[] s, double[] y, int from, int to) {
        Vectors.add(s, now.x, -1, before.x, from, to);
        Vectors.add(y, now.g, -1, before.g, from, to);
    }

    public void write(double[] s, double[] y) {
        write(s, y, 0, s.length);
    }

    /** Returns s·s. */
    public double squaredLength() {
        return times(now.x, before.x);
    }

    /** Returns s·y. */
    public double curvature() {
        return times(now.g, before.g);
    }

    /**
     * Returns the step along a line of this slope for which the gradient promises the decrease that it promised for s:
     * Nocedal and Wright (2006), §3.5.
     */
    public double stepOfEqualPromise(double[] direction, double slope) {
        double promise = 0;
        for (int i = 0; i < now.x.length; i++) {
            promise += before.g[i] * (now.x[i] - before.x[i]);
        }
        // After a step that almost zeroed the gradient, the same promise would mean a leap into the unknown.
        double byCurvature = -slope / Vectors.dot(direction, direction) * (squaredLength() / curvature());
        return byCurvature > 0 ? Math.min(promise / slope, 1e3 * byCurvature) : promise / slope;
    }

    /** Powell's test for restarting conjugate gradients: Gilbert and Lemaréchal (1989), §2.2. */
    public boolean lostOrthogonality() {
        return Math.abs(Vectors.dot(now.g, before.g)) >= 0.2 * Vectors.dot(now.g, now.g);
    }

    /** Returns s·(a − b). */
    private double times(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (now.x[i] - before.x[i]) * (a[i] - b[i]);
        }
        return sum;
    }
}
