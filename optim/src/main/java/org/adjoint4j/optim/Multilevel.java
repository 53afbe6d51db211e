package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.multilevel.Cycle;
import org.adjoint4j.optim.internal.multilevel.Level;
import org.adjoint4j.optim.internal.multilevel.MgOpt;
import org.adjoint4j.optim.internal.multilevel.MultilevelMethod;
import org.adjoint4j.optim.internal.multilevel.RecursiveTrustRegion;

/**
 * A solver that corrects the smooth part of the error on coarser versions of the problem, so that its work on the finest
 * hardly grows as that is refined. The function given to {@code minimize} is the finest.
 *
 * <pre>{@code
 * Multilevel solver = Multilevel.mgOpt();
 * for (int side = 255; side > 3; side /= 2) {
 *     solver = solver.coarser(Adjoint.of(energy), Transfer.interior(side, side));
 * }
 * }</pre>
 *
 * <p>The levels should have about the same value at corresponding points, as discretised integrals do. A result counts,
 * and {@code maxEvaluations} limits, the calls of the finest function alone. It takes no bounds and no inner product.
 */
public final class Multilevel implements Solver {
    private final String name;
    private final Cycle.Factory cycles;
    private final List<Level.Given> levels;

    private Multilevel(String name, Cycle.Factory cycles, List<Level.Given> levels) {
        this.name = name;
        this.cycles = cycles;
        this.levels = levels;
    }

    /** Returns MG/Opt (Nash 2000), which searches along each coarse correction. It needs gradients alone. */
    public static Multilevel mgOpt() {
        return new Multilevel("mg-opt", MgOpt::new, List.of());
    }

    /**
     * Returns the recursive trust region of Gratton, Sartenaer and Toint (2008), which keeps each level within the radius
     * of the one above. It uses Hessian-vector products.
     */
    public static Multilevel trustRegion() {
        return new Multilevel("trust-multilevel", RecursiveTrustRegion::new, List.of());
    }

    /**
     * Returns this solver with one more level, below those that it has.
     *
     * @param f the function on the new level, such as {@code Adjoint.of(energy)}
     * @param transfer between the coarsest level so far and the new one
     */
    public Multilevel coarser(Objective f, Transfer transfer) {
        Level.Given level = new Level.Given(requireNonNull(f, "f"), requireNonNull(transfer, "transfer"));
        if (!levels.isEmpty()) {
            level.requireFineSize(levels.get(levels.size() - 1).transfer().coarseSize(), "the level before");
        }
        level.requireTransposes();
        List<Level.Given> more = new ArrayList<>(levels);
        more.add(level);
        return new Multilevel(name, cycles, List.copyOf(more));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Solver lineSearch(LineSearch search) {
        throw new IllegalArgumentException(name + " has no line search to replace; name a line-search method");
    }

    @Override
    public String toString() {
        return name;
    }

    Recipe recipe() {
        if (levels.isEmpty()) {
            throw new IllegalArgumentException(name + " needs a coarser level; add one with coarser(f, transfer)");
        }
        return Recipe.whole(name, run -> new MultilevelMethod(run, cycles, levels));
    }
}
