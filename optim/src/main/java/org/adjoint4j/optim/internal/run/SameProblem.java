package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.internal.state.SavedFile;

/** Refuses a saved run of another problem, which would mislead this run and then be overwritten by it. */
public final class SameProblem {
    /** Leaves room for sums in another order, another machine's Math, and objectives that compute in float. */
    private static final double TOLERANCE = 1e-6;

    public static final String WAY_OUT = "; Optim.savedPoint(file) gives its point, for a new run";

    private SameProblem() {}

    public static void requireSameBounds(SavedFile file, Box box) {
        if (file.count("bounds", 0) != box.fingerprint()) {
            throw file.refusal("is for other bounds" + WAY_OUT);
        }
    }

    public static void requireSameSpace(SavedFile file, boolean hasInnerProduct) {
        if (file.flag("innerProduct", false) != hasInnerProduct) {
            throw file.refusal(
                    "is for a run " + (hasInnerProduct ? "without" : "with") + " an inner product" + WAY_OUT);
        }
    }

    /** Compares a saved point with a new evaluation of it. */
    static void requireSamePoint(SavedFile file, Point saved, Point fresh) {
        // Where terms cancel to almost 0, their rounding is better judged by how far f has fallen.
        double fall = Math.abs(file.number("start.f", 0) - saved.userF);
        if (!(Math.abs(fresh.userF - saved.userF) <= TOLERANCE * Math.abs(saved.userF) + 1e-14 * fall)) {
            throw file.refusal("is for another function or other data: f at its point was " + saved.userF
                    + ", and is now " + fresh.userF + WAY_OUT);
        }
        if (!fresh.isFinite()) {
            throw file.refusal("is for another function or other data: the gradient at its point is now not finite");
        }
        for (int i = 0; i < saved.x.length; i++) {
            if (!(Math.abs(fresh.x[i] - saved.x[i]) <= 1e-4 * saved.largestX)) {
                throw file.refusal("is for another inner product" + WAY_OUT);
            }
        }
    }
}
