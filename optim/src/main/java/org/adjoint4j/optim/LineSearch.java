package org.adjoint4j.optim;

import java.util.function.Supplier;
import org.adjoint4j.optim.internal.search.ApproximateWolfeSearch;
import org.adjoint4j.optim.internal.search.Backtracking;
import org.adjoint4j.optim.internal.search.CurvilinearSearch;
import org.adjoint4j.optim.internal.search.Search;
import org.adjoint4j.optim.internal.search.WolfeSearch;

/**
 * A rule for how far to go along a direction; see {@link Solver#lineSearch}. Every search shortens a step that leads to
 * NaN or ∞, and judges a step by its slopes once rounding hides the change of f.
 */
public final class LineSearch {
    private static final int LONGEST_MEMORY = 10_000; // each step reads and shifts them all

    private final String description;
    private final Supplier<Search> fresh;

    private LineSearch(String description, Supplier<Search> fresh) {
        this.description = description;
        this.fresh = fresh;
    }

    /** Shortens the step until f falls by 1e-4 of what the slope promises; lengthens it only where f has no curvature. */
    public static LineSearch armijo() {
        return new LineSearch("Armijo", () -> new Backtracking(1));
    }

    /** Armijo's search, measured from the highest of the last {@code memory} values, so that f may rise for a while. */
    public static LineSearch nonmonotone(int memory) {
        Minimizer.require(
                memory >= 1 && memory <= LONGEST_MEMORY, "memory must be from 1 to " + LONGEST_MEMORY, memory);
        return new LineSearch("nonmonotone(" + memory + ")", () -> new Backtracking(memory));
    }

    /**
     * Finds a step at which f has fallen by {@code decrease} times what the first slope promises, and the slope has
     * risen to {@code curvature} times the first. It takes safeguarded cubic steps.
     */
    public static LineSearch weakWolfe(double decrease, double curvature) {
        return wolfe("weak", decrease, curvature, () -> new WolfeSearch(decrease, curvature, false));
    }

    /** As {@link #weakWolfe}, but the slope must be that small in magnitude. */
    public static LineSearch strongWolfe(double decrease, double curvature) {
        return wolfe("strong", decrease, curvature, () -> new WolfeSearch(decrease, curvature, true));
    }

    /** The search of Hager and Zhang (2005), which takes secant steps on the slope, with the constants 0.1 and 0.9. */
    public static LineSearch approximateWolfe() {
        return new LineSearch("approximate Wolfe", () -> ApproximateWolfeSearch::search);
    }

    /**
     * Searches x + α²d + αu when a Newton method has found a direction u of negative curvature, and is Armijo's search
     * otherwise.
     */
    public static LineSearch curvilinear() {
        return new LineSearch("curvilinear", CurvilinearSearch::new);
    }

    private static LineSearch wolfe(String kind, double decrease, double curvature, Supplier<Search> fresh) {
        if (!(0 < decrease && decrease < 0.5 && decrease < curvature && curvature < 1)) {
            throw new IllegalArgumentException(
                    "the Wolfe constants need 0 < decrease < curvature < 1 and decrease < 0.5," + " but are " + decrease
                            + " and " + curvature);
        }
        return new LineSearch(kind + " Wolfe(" + decrease + ", " + curvature + ")", fresh);
    }

    Search start() {
        return fresh.get();
    }

    @Override
    public String toString() {
        return description;
    }
}
