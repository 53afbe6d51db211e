package org.adjoint4j.optim.internal.model;

import org.adjoint4j.internal.structure.Couplings;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.internal.structure.StarColouring;
import org.adjoint4j.optim.internal.HeapLimit;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.sparse.SparseMatrix;
import org.adjoint4j.optim.internal.sparse.SymbolicFactorization;
import org.jspecify.annotations.Nullable;

/**
 * The true Hessian of a function with structure, read from a product for each colour of its pattern. One more sweep
 * at each point shows whether the pattern still holds.
 */
final class ColouredHessian {
    /** Up to here a product for each column costs less than the search for structure. */
    private static final int SMALL = 50;

    /** Beyond this dense factors take so long that the structure is worth any effort. */
    private static final int LARGE = 2000;

    /** An entry takes 12 bytes. The rest is room for its copies, and for the fill of its factors. */
    private static final long BYTES_PER_ENTRY = 128;

    private final Run run;
    final MatrixFreeHessian products;
    private boolean hopeless;
    private @Nullable ElementSource source;
    private @Nullable Partition partition;
    private @Nullable Layout layout;

    private static final class Layout {
        final Pattern pattern;
        final StarColouring colouring;
        final double[] values;

        @Nullable
        SymbolicFactorization symbolic;

        Layout(Pattern pattern) {
            this.pattern = pattern;
            colouring = new StarColouring(pattern);
            values = new double[pattern.columns.length];
        }
    }

    ColouredHessian(Run run) {
        this.run = run;
        products = new MatrixFreeHessian(run);
        hopeless = run.size() <= SMALL || !ElementSource.isAvailable(run.oracle());
    }

    /** Returns the products that the Hessian cost last time, or a guess at first. It is infinite if there is no hope. */
    double cost() {
        return hopeless ? Double.POSITIVE_INFINITY : layout == null ? 30 : layout.colouring.colours() + 1;
    }

    /** Returns the matrix at the current point, or null if it is not sparse or would cost more products than this. */
    @Nullable
    Hessian read(double mostProducts) {
        Layout here = layoutHere(false);
        if (here == null || cost() > mostProducts) {
            return null;
        }
        here.colouring.read(products::times, here.values);
        return (v, product) -> here.pattern.times(here.values, v, product);
    }

    /** Returns the matrix at the current point, or null if it is not sparse or its factors would not fit. */
    @Nullable
    SparseMatrix readToFactor() {
        Layout here = layoutHere(run.size() > LARGE);
        if (here == null) {
            return null;
        }
        if (here.symbolic == null) {
            here.symbolic = SymbolicFactorization.of(
                    here.pattern, Double.POSITIVE_INFINITY, run.budget().heap());
        }
        if (here.symbolic == null) {
            hopeless = true;
            return null;
        }
        here.colouring.read(products::times, here.values);
        return new SparseMatrix(here.symbolic, here.values);
    }

    @SuppressWarnings("ReferenceEquality") // the partition is the same object while the path is the same
    private @Nullable Layout layoutHere(boolean needed) {
        if (hopeless) {
            return null;
        }
        if (source == null) {
            source = needed ? ElementSource.required(run.oracle()) : ElementSource.optional(run);
        }
        Partition now = source.partitionHere(run);
        if (now != partition) {
            partition = now;
            layout = now == null ? null : layoutOf(now);
        }
        hopeless = layout == null;
        return layout;
    }

    private @Nullable Layout layoutOf(Partition partition) {
        Couplings couplings = partition.couplings();
        couplings.addDiagonal();
        long quarter = (long) partition.size * partition.size / 4;
        HeapLimit heap = run.budget().heap();
        Pattern pattern = couplings.toPattern(Math.min(quarter, heap.bytes() / BYTES_PER_ENTRY));
        if (pattern == null) {
            heap.wanted((double) quarter * BYTES_PER_ENTRY);
            return null;
        }
        return new Layout(pattern);
    }
}
