package org.adjoint4j.optim.internal.sparse;

import java.util.function.DoublePredicate;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.matrix.ShiftedSystem;
import org.adjoint4j.optim.internal.matrix.StoredHessian;

/** A sparse symmetric matrix with an order in which to factor it. Its pattern holds the whole diagonal. */
public final class SparseMatrix implements StoredHessian {
    private final SymbolicFactorization symbolic;
    private final Pattern pattern;
    private final double[] values;

    public SparseMatrix(SymbolicFactorization symbolic, double[] values) {
        this.symbolic = symbolic;
        this.pattern = symbolic.pattern;
        this.values = values;
    }

    @Override
    public int size() {
        return pattern.size();
    }

    @Override
    public double diagonal(int index) {
        return values[pattern.find(index, index)];
    }

    @Override
    public void setDiagonal(int index, double value) {
        values[pattern.find(index, index)] = value;
    }

    @Override
    public void forEach(Visitor visitor) {
        for (int row = 0; row < size(); row++) {
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                visitor.see(row, pattern.columns[k], values[k]);
            }
        }
    }

    @Override
    public void times(double[] v, double[] product) {
        pattern.times(values, v, product);
    }

    @Override
    public SparseMatrix scaled(double[] factors) {
        double[] scaled = new double[values.length];
        for (int row = 0; row < size(); row++) {
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                scaled[k] = values[k] * factors[row] * factors[pattern.columns[k]];
            }
        }
        return new SparseMatrix(symbolic, scaled);
    }

    @Override
    public ShiftedSystem system(Runnable beforeFactoring) {
        SparseCholesky cholesky = new SparseCholesky(symbolic);
        DoublePredicate factoring = shift -> {
            beforeFactoring.run();
            return cholesky.factor(values, shift);
        };
        return new ShiftedSystem(norm(), smallestDiagonal(), factoring, cholesky::solve);
    }
}
