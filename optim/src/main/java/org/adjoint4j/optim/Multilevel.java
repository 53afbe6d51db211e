package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.Text;
import org.adjoint4j.optim.internal.multilevel.Cycle;
import org.adjoint4j.optim.internal.multilevel.Level;
import org.adjoint4j.optim.internal.multilevel.MgOpt;
import org.adjoint4j.optim.internal.multilevel.MultilevelMethod;
import org.adjoint4j.optim.internal.multilevel.RecursiveTrustRegion;
import org.adjoint4j.optim.internal.vector.Vectors;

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
    private final Supplier<Cycle> cycles;
    private final List<Level.Given> levels;
    private final int finestSize;

    private Multilevel(String name, Supplier<Cycle> cycles, List<Level.Given> levels, int finestSize) {
        this.name = name;
        this.cycles = cycles;
        this.levels = levels;
        this.finestSize = finestSize;
    }

    /** Returns MG/Opt (Nash 2000), which searches along each coarse correction. It needs gradients alone. */
    public static Multilevel mgOpt() {
        return new Multilevel("mg-opt", MgOpt::new, List.of(), 0);
    }

    /**
     * Returns the recursive trust region of Gratton, Sartenaer and Toint (2008), which keeps each level within the radius
     * of the one above. It uses Hessian-vector products.
     */
    public static Multilevel trustRegion() {
        return new Multilevel("trust-multilevel", RecursiveTrustRegion::new, List.of(), 0);
    }

    /**
     * Returns this solver with one more level, below those that it has.
     *
     * @param f the function on the new level, such as {@code Adjoint.of(energy)}
     * @param transfer between the coarsest level so far and the new one
     */
    public Multilevel coarser(Objective f, Transfer transfer) {
        requireNonNull(f, "f");
        requireNonNull(transfer, "transfer");
        if (!levels.isEmpty()) {
            requireFineSize(transfer.fineSize(), levels.get(levels.size() - 1).size(), "the level before");
        }
        requireTransposes(transfer);
        List<Level.Given> more = new ArrayList<>(levels);
        more.add(new Level.Given(
                f,
                transfer.coarseSize(),
                transfer::prolong,
                transfer::prolongPoint,
                transfer::restrictGradient,
                transfer::restrictPoint));
        return new Multilevel(name, cycles, List.copyOf(more), levels.isEmpty() ? transfer.fineSize() : finestSize);
    }

    private static void requireFineSize(int fineSize, int size, String whose) {
        if (fineSize != size) {
            throw new IllegalArgumentException(
                    "the transfer is for " + fineSize + " fine variables, but " + whose + " has " + size);
        }
    }

    /** The usual restriction of a residual is Pᵀ times a constant, and would give steps of the wrong length. */
    private static void requireTransposes(Transfer transfer) {
        if (transfer.coarseSize() < 1 || transfer.fineSize() < 1) {
            throw new IllegalArgumentException("each level needs at least one variable");
        }
        SplittableRandom random = new SplittableRandom(1);
        double[] coarse = random.doubles(transfer.coarseSize()).toArray();
        double[] fine = random.doubles(transfer.fineSize()).toArray();
        double[] prolonged = new double[fine.length];
        double[] restricted = new double[coarse.length];
        transfer.prolong(coarse, prolonged);
        transfer.restrictGradient(fine, restricted);
        double above = Vectors.dot(fine, prolonged);
        double beneath = Vectors.dot(restricted, coarse);
        if (!(Math.abs(above - beneath) <= 1e-6 * Vectors.norm(fine) * Vectors.norm(prolonged))) {
            throw new IllegalArgumentException(Text.format(
                    "restrictGradient must be the transpose of prolong, but g·(P s) = %.6g where (Pᵀg)·s = %.6g",
                    above, beneath));
        }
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
        return Recipe.whole(name, run -> new MultilevelMethod(run, cycles, levels))
                .withSetup((oracle, size) -> {
                    requireFineSize(finestSize, size, "the start");
                    if (oracle.hasInnerProduct()) {
                        throw new IllegalArgumentException(
                                "a multilevel solver cannot take an inner product; leave it out");
                    }
                });
    }
}
