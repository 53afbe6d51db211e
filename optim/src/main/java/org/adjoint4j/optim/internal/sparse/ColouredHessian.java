package org.adjoint4j.optim.internal.sparse;

import org.adjoint4j.internal.structure.Couplings;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.internal.structure.StarColouring;
import org.adjoint4j.optim.internal.model.Hessian;
import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;
import org.jspecify.annotations.Nullable;

/**
 * The true Hessian of a function with structure, read from a product for each colour of its pattern. One more sweep
 * at each point shows whether the pattern still holds.
 */
public final class ColouredHessian {
    /** Up to here a product for each column costs less than the search for structure. */
    private static final int SMALL = 50;

    /** Beyond this dense factors take so long that the structure is worth any effort. */
    private static final int LARGE = 2000;

    private final Run run;
    private final Products products;
    private boolean hopeless;
    private @Nullable Partition partition;
    private @Nullable Layout layout;

    private static final class Layout {
        final Pattern pattern;
        final StarColouring colouring;
        final double[] values;

        @Nullable
        Elimination elimination;

        Layout(Pattern pattern) {
            this.pattern = pattern;
            colouring = new StarColouring(pattern);
            values = new double[pattern.columns.length];
        }
    }

    public ColouredHessian(Run run, Products products) {
        this.run = run;
        this.products = products;
        hopeless = run.size() <= SMALL || !run.hasStructure();
    }

    /** Returns the products that the Hessian cost last time, or a guess at first. It is infinite if there is no hope. */
    public double cost() {
        return hopeless ? Double.POSITIVE_INFINITY : layout == null ? 30 : layout.colouring.colours() + 1;
    }

    /** Returns the matrix at the current point, or null if it is not sparse or would cost more products than this. */
    public @Nullable Hessian read(double mostProducts) {
        Layout here = layoutHere(false);
        if (here == null || cost() > mostProducts) {
            return null;
        }
        here.colouring.read(products::times, here.values);
        return (v, product) -> here.pattern.times(here.values, v, product);
    }

    /** Returns the matrix at the current point, or null if it is not sparse or its factors would not fit. */
    public @Nullable SparseMatrix readToFactor() {
        Layout here = layoutHere(run.size() > LARGE);
        if (here == null) {
            return null;
        }
        if (here.elimination == null) {
            here.elimination = Elimination.of(here.pattern, Double.POSITIVE_INFINITY);
        }
        if (here.elimination == null) {
            hopeless = true;
            return null;
        }
        here.colouring.read(products::times, here.values);
        return new SparseMatrix(here.elimination, here.values);
    }

    @SuppressWarnings("ReferenceEquality") // the partition is the same object while the path is the same
    private @Nullable Layout layoutHere(boolean needed) {
        Partition now = hopeless ? null : run.findPartition(needed);
        if (now != partition) {
            partition = now;
            layout = now == null ? null : layoutOf(now);
        }
        hopeless = layout == null;
        return layout;
    }

    private static @Nullable Layout layoutOf(Partition partition) {
        Couplings couplings = partition.couplings();
        couplings.addDiagonal();
        long quarter = (long) partition.size * partition.size / 4;
        Pattern pattern =
                couplings.toPattern(Math.min(quarter, Runtime.getRuntime().maxMemory() / 128));
        return pattern == null ? null : new Layout(pattern);
    }
}
