package org.adjoint4j.optim.internal.run;

import java.util.Arrays;
import java.util.List;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Writes the part of a saved run that all methods share, and goes on from it. It refuses that of another problem, which
 * would mislead this run and then be overwritten by it.
 */
public final class SavedRun {
    public static final String WAY_OUT = "; Optim.savedPoint(file) gives its point, for a new run";

    /** Leaves room for sums in another order, another machine's Math, and objectives that compute in float. */
    private static final double TOLERANCE = 1e-6;

    private SavedRun() {}

    /** Notes the state. During a search the previous point is of no more use, and trials overwrite it. */
    public static void save(Run run, Snapshot out, boolean withPrevious) {
        Iterate iterate = run.iterate();
        saveUnits(run, out);
        out.count("bounds", run.box().fingerprint());
        out.text("choices", String.join(",", run.choices()));
        iterate.current().exchange("current", out);
        if (withPrevious) {
            iterate.previous().exchange("previous", out);
        }
        iterate.exchange(out, !iterate.lowest().equals(iterate.current()));
        run.budget().exchange(out);
    }

    /** Notes what gives the working vectors their meaning. */
    public static void saveUnits(Run run, Snapshot out) {
        out.flag("innerProduct", run.oracle().hasInnerProduct());
        out.number("scale", run.iterate().scale());
    }

    /** Returns the working value of a saved run divided by the user's. */
    public static double scale(SavedFile file) {
        return file.number("scale", 1);
    }

    /**
     * Goes on from a saved state, in a run that has just evaluated its current point. That evaluation stands, so that
     * the result is true to f as it is now. Returns whether it gave the saved value and gradient, bit for bit.
     */
    public static boolean restore(Run run, SavedFile file) {
        Iterate iterate = run.iterate();
        Point current = iterate.current();
        Point saved = iterate.previous(); // lends its arrays
        saved.exchange("current", file);
        requireSamePoint(file, saved, current);
        boolean unchanged =
                Double.compare(saved.userF, current.userF) == 0 && Arrays.equals(saved.userG, current.userG);
        if (saved.hasSeparateViews()) {
            current.separateViews();
            Vectors.copy(saved.x, current.x);
        }
        current.scale = scale(file);
        run.oracle().convert(current);
        if (file.has("previous.x")) {
            iterate.previous().exchange("previous", file);
        }
        iterate.previous().evaluated &= unchanged && file.has("previous.x");
        iterate.exchange(file, unchanged && file.has("lowest.x"));
        for (Point point : List.of(current, iterate.previous(), iterate.lowest())) {
            point.scale = current.scale;
            point.measure();
        }
        String choices = file.text("choices", "");
        run.choices().addAll(choices.isEmpty() ? List.of() : List.of(choices.split(",")));
        run.budget().exchange(file);
        return unchanged;
    }

    /** Returns the point at which a saved run stood, or the lowest that it had accepted. */
    public static double[] point(SavedFile file, boolean lowest) {
        String name = lowest && file.has("lowest.x") ? "lowest.x" : "current.x";
        double[] point = file.rows(name, new double[0][], 1, 1, row -> file.size())[0];
        if (!Double.isFinite(Vectors.maxAbs(point))) {
            throw file.refusal("is damaged: its point is not finite");
        }
        return point;
    }

    public static void requireSameBounds(SavedFile file, Box box) {
        if (file.count("bounds", 0) != box.fingerprint()) {
            throw file.refusal("is for other bounds" + WAY_OUT);
        }
    }

    public static void requireSameSpace(SavedFile file, boolean hasInnerProduct) {
        if (file.flag("innerProduct", false) != hasInnerProduct) {
            throw file.refusal("is for a run " + (hasInnerProduct ? "without" : "with") + " an inner product");
        }
    }

    /** Compares a saved point with a new evaluation of it. */
    private static void requireSamePoint(SavedFile file, Point saved, Point fresh) {
        // Where terms cancel to almost 0, their rounding is better judged by how far f has fallen.
        double fall = Math.abs(file.number("start.f", 0) - saved.userF);
        if (!(Math.abs(fresh.userF - saved.userF) <= TOLERANCE * Math.abs(saved.userF) + 1e-14 * fall)) {
            throw file.refusal("is for another function or other data: f at its point was " + saved.userF
                    + ", and is now " + fresh.userF + WAY_OUT);
        }
        if (!fresh.isFinite()) {
            throw file.refusal("is for another function or other data: the gradient at its point is now not finite");
        }
        saved.measure();
        for (int i = 0; i < saved.x.length; i++) {
            if (!(Math.abs(fresh.x[i] - saved.x[i]) <= 1e-4 * saved.largestX)) {
                throw file.refusal("is for another inner product" + WAY_OUT);
            }
        }
    }
}
