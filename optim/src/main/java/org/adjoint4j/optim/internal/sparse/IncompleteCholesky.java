package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;
import org.adjoint4j.internal.structure.Pattern;

/**
 * (D + L) D⁻¹ (D + L)ᵀ, where L is the matrix's own lower triangle, so that there is no fill. Where the matrix looks
 * like a Laplacian, D nearly keeps its row sums (Gustafsson 1978), which takes the root of its condition number.
 */
public final class IncompleteCholesky implements Factors {
    private final Pattern pattern;

    /** The share of the sums that is kept. All would leave some pivots near zero. */
    private final double compensation;

    private final int[] diagonals;
    private final double[] inversePivots;
    private final double[] losses;
    private final double[] values;

    /** The pattern must hold the whole diagonal. */
    public IncompleteCholesky(Pattern pattern) {
        this.pattern = pattern;
        compensation = Math.max(0.9, 1 - 0.2 / Math.sqrt(pattern.size()));
        diagonals = new int[pattern.size()];
        inversePivots = new double[pattern.size()];
        losses = new double[pattern.size()];
        values = new double[pattern.columns.length];
        for (int i = 0; i < diagonals.length; i++) {
            diagonals[i] = pattern.find(i, i);
        }
    }

    @Override
    public double factorWork() {
        return 3.0 * values.length;
    }

    @Override
    public double solveWork() {
        return values.length + 4.0 * diagonals.length;
    }

    @Override
    public boolean factor(double[] matrix, double shift) {
        System.arraycopy(matrix, 0, values, 0, values.length);
        Arrays.fill(losses, 0);
        for (int i = 0; i < diagonals.length; i++) {
            double diagonal = values[diagonals[i]] + shift;
            double sum = 0;
            double size = 0;
            for (int k = diagonals[i] + 1; k < pattern.starts[i + 1]; k++) {
                sum += values[k];
                size += Math.abs(values[k]);
            }
            if (!(diagonal > 0)) {
                return false;
            }
            boolean laplacian = sum < -0.5 * size;
            double least = Math.max(0.1 * diagonal, Math.min(diagonal, -sum)); // keeps the solves from growing
            inversePivots[i] = 1 / Math.max(diagonal - losses[i], least);
            for (int k = diagonals[i] + 1; laplacian && k < pattern.starts[i + 1]; k++) {
                losses[pattern.columns[k]] +=
                        values[k] * inversePivots[i] * (values[k] + compensation * (sum - values[k]));
            }
        }
        return true;
    }

    @Override
    public void solve(double[] v) {
        int[] columns = pattern.columns;
        for (int i = 0; i < v.length; i++) {
            double sum = v[i];
            for (int k = pattern.starts[i]; k < diagonals[i]; k++) {
                sum -= values[k] * v[columns[k]];
            }
            v[i] = sum * inversePivots[i];
        }
        for (int i = v.length - 1; i >= 0; i--) {
            double sum = 0;
            for (int k = pattern.starts[i + 1] - 1; k > diagonals[i]; k--) {
                sum += values[k] * v[columns[k]];
            }
            v[i] -= sum * inversePivots[i];
        }
    }
}
