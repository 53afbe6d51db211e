package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.Fields;

/**
 * An estimate of the rounding error in f. It starts from the size of f, and grows when a short step changes f by far
 * more than the slopes at its ends allow, as happens when large terms cancel.
 */
final class Noise {
    private final double relative;
    private double observed;

    Noise(int size) {
        // The error of a sum grows about as the root of its length, and f has at least a term per variable.
        relative = Math.ulp(1.0) * (16 + 2 * Math.sqrt(size));
    }

    double at(double f) {
        return Math.max(relative * Math.abs(f), observed);
    }

    /** Returns whether a change of f is too large for its slopes and yet small enough to be rounding. */
    boolean suspects(double change, double steepestLinear, double f, double decreaseSoFar) {
        double size = Math.abs(change);
        // A smooth f changes by about its steeper slope at most. 1e-6 leaves room for objectives that compute in float.
        return size > at(f) && size > 4 * steepestLinear && size <= 1e-6 * Math.abs(f) + 1e-12 * decreaseSoFar;
    }

    void observe(double change) {
        observed = 2 * Math.abs(change);
    }

    /** Forgets what was observed once f falls by much more, since its error may have fallen with it. */
    void afterDecrease(double decrease) {
        if (decrease > 100 * observed) {
            observed = 0;
        }
    }

    void rescale(double factor) {
        observed *= factor;
    }

    void exchange(Fields fields) {
        observed = fields.number("noise", observed);
    }
}
