package org.adjoint4j.optim.internal.model;

import java.util.Arrays;

/** A symmetric matrix whose entries are at hand, dense or sparse, so that it can be factored. */
public interface StoredHessian extends Hessian {
    /** Is shown the entries of a matrix. */
    interface Visitor {
        void see(int row, int column, double value);
    }

    /** Returns the entries of a Hessian, which costs a product per column unless they are stored already. */
    static StoredHessian of(Hessian hessian, int size) {
        if (hessian instanceof StoredHessian stored) {
            return stored;
        }
        DenseHessian dense = new DenseHessian(size);
        dense.read(hessian);
        return dense;
    }

    int size();

    double diagonal(int index);

    /** Visits the stored entries, row by row. */
    void forEach(Visitor visitor);

    /** Returns the largest sum of magnitudes in a row, which no eigenvalue exceeds in size. */
    double norm();

    /** Returns DHD for the diagonal matrix D of these factors. */
    StoredHessian scaled(double[] factors);

    @Override
    StoredHessian restrictedTo(boolean[] free);

    /** Returns room for this matrix's factors. {@code beforeFactoring} may end the run, since they can take long. */
    ShiftedSystem system(Runnable beforeFactoring);

    default double smallestDiagonal() {
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < size(); i++) {
            smallest = Math.min(smallest, diagonal(i));
        }
        return smallest;
    }

    /** Returns factors that bring the diagonal to ±1, or a row whose diagonal is far too small to about that size. */
    default double[] balancingFactors() {
        double[] roots = new double[size()];
        Arrays.setAll(roots, i -> Math.sqrt(Math.abs(diagonal(i))));
        double[] raised = roots.clone();
        forEach((i, j, value) -> {
            double entry = Math.abs(value);
            if (entry > roots[i] * roots[j] && roots[i] <= roots[j]) { // never so in a positive definite matrix
                raised[i] = Math.max(raised[i], entry / Math.max(roots[j], Math.sqrt(entry)));
            }
        });
        double fallback = Math.sqrt(norm());
        Arrays.setAll(raised, i -> 1 / (raised[i] > 0 ? raised[i] : fallback > 0 ? fallback : 1));
        return raised;
    }
}
