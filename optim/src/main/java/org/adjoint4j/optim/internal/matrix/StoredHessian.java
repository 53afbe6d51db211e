package org.adjoint4j.optim.internal.matrix;

import java.util.Arrays;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A symmetric matrix whose entries are at hand, dense or sparse, so that it can be factored. */
public interface StoredHessian extends Hessian {
    /** Is shown the entries of a matrix. */
    interface Visitor {
        void see(int row, int column, double value);
    }

    int size();

    double diagonal(int index);

    void setDiagonal(int index, double value);

    /** Visits the stored entries, row by row. */
    void forEach(Visitor visitor);

    /** Returns the largest sum of magnitudes in a row, which no eigenvalue exceeds in size. */
    default double norm() {
        double[] sums = new double[size()];
        forEach((row, column, value) -> sums[row] += Math.abs(value));
        return Vectors.maxAbs(sums);
    }

    /** Returns DHD for the diagonal matrix D of these factors. */
    StoredHessian scaled(double[] factors);

    @Override
    default StoredHessian restrictedTo(boolean[] free) {
        double[] factors = new double[size()];
        Arrays.setAll(factors, i -> free[i] ? 1 : 0);
        StoredHessian restricted = scaled(factors);
        double filler = restricted.norm(); // keeps the fixed variables from making the matrix singular
        for (int i = 0; i < free.length; i++) {
            if (!free[i]) {
                restricted.setDiagonal(i, filler);
            }
        }
        return restricted;
    }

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
