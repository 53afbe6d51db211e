package org.adjoint4j.optim;

/**
 * Carries vectors between a discretisation and the next coarser one, for a {@link Multilevel} solver. Each method
 * overwrites its second argument and leaves the first as it is.
 *
 * <p>The ready ones interpolate linearly on evenly spaced nodes, stored row by row, and keep every second node.
 */
public interface Transfer {
    /** Returns the number of variables on the finer level. */
    int fineSize();

    /** Returns the number of variables on the coarser level. */
    int coarseSize();

    /** Spreads a coarse correction over the fine level: fine = P · coarse, for a fixed matrix P. */
    void prolong(double[] coarse, double[] fine);

    /** Gathers a gradient: coarse = Pᵀ · fine, with no other factor. */
    void restrictGradient(double[] fine, double[] coarse);

    /** Gives the coarse point that stands for a fine one. */
    void restrictPoint(double[] fine, double[] coarse);

    /** Gives the fine point that stands for a coarse one. Unlike a correction, a point need not vanish at the edge. */
    default void prolongPoint(double[] coarse, double[] fine) {
        prolong(coarse, fine);
    }

    /**
     * For a grid whose edge is fixed and not among the variables. Give its inner nodes in each dimension: {@code
     * interior(63)} leads to 31 nodes on a line, and {@code interior(63, 127)} to 31 rows of 63.
     *
     * @throws IllegalArgumentException unless each count is odd and at least 3
     */
    static Transfer interior(int... nodes) {
        return new GridTransfer(nodes, false);
    }

    /**
     * For a grid whose edge nodes are variables too: {@code withEdge(65, 65)} leads to 33 rows of 33.
     *
     * @throws IllegalArgumentException unless each count is odd and at least 3
     */
    static Transfer withEdge(int... nodes) {
        return new GridTransfer(nodes, true);
    }
}
