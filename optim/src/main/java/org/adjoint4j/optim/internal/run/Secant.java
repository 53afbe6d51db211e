package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.vector.Vectors;

/** The last step s of a run and the change y of the gradient over it. */
public record Secant(Run run) {
    public void write(double[] s, double[] y, int from, int to) {
        Vectors.add(s, run.current().x, -1, run.previous().x, from, to);
        Vectors.add(y, run.current().g, -1, run.previous().g, from, to);
    }

    public void write(double[] s, double[] y) {
        write(s, y, 0, s.length);
    }

    /** Returns s·s. */
    public double squaredLength() {
        return times(run.current().x, run.previous().x);
    }

    /** Returns s·y. */
    public double curvature() {
        return times(run.current().g, run.previous().g);
    }

    /**
     * Returns the step along a line of this slope for which the gradient promises the decrease that it promised for s:
     * Nocedal and Wright (2006), §3.5.
     */
    public double stepOfEqualPromise(double[] direction, double slope) {
        Point now = run.current();
        Point before = run.previous();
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
        double[] g = run.current().g;
        return Math.abs(Vectors.dot(g, run.previous().g)) >= 0.2 * Vectors.dot(g, g);
    }

    /** Returns s·(a − b). */
    private double times(double[] a, double[] b) {
        double[] now = run.current().x;
        double[] before = run.previous().x;
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (now[i] - before[i]) * (a[i] - b[i]);
        }
        return sum;
    }
}
