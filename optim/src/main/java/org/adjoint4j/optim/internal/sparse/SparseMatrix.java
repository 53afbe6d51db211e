package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.model.ShiftedSystem;
import org.adjoint4j.optim.internal.model.StoredHessian;

/** A sparse symmetric matrix with an order in which to factor it. Its pattern holds the whole diagonal. */
public final class SparseMatrix implements StoredHessian {
    private final Elimination elimination;
    private final Pattern pattern;
    private final double[] values;

    public SparseMatrix(Elimination elimination, double[] values) {
        this.elimination = elimination;
        this.pattern = elimination.pattern;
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
    public double norm() {
        double largest = 0;
        for (int row = 0; row < size(); row++) {
            double sum = 0;
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                sum += Math.abs(values[k]);
            }
            largest = Math.max(largest, sum);
        }
        return largest;
    }

    @Override
    public SparseMatrix scaled(double[] factors) {
        double[] scaled = new double[values.length];
        for (int row = 0; row < size(); row++) {
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                scaled[k] = values[k] * factors[row] * factors[pattern.columns[k]];
            }
        }
        return new SparseMatrix(elimination, scaled);
    }

    @Override
    public SparseMatrix restrictedTo(boolean[] free) {
        double[] factors = new double[size()];
        Arrays.setAll(factors, i -> free[i] ? 1 : 0);
        SparseMatrix restricted = scaled(factors);
        double filler = restricted.norm(); // keeps the fixed variables from making the matrix singular
        for (int i = 0; i < free.length; i++) {
            if (!free[i]) {
                restricted.values[pattern.find(i, i)] = filler;
            }
        }
        return restricted;
    }

    @Override
    public ShiftedSystem system(Runnable beforeFactoring) {
        SparseCholesky cholesky = new SparseCholesky(elimination);
        double norm = norm();
        return new ShiftedSystem() {
            @Override
            public boolean factor(double shift) {
                beforeFactoring.run();
                return Double.isFinite(norm + shift) && cholesky.factor(values, shift);
            }

            @Override
            public void solve(double[] v) {
                cholesky.solve(v);
            }

            @Override
            public double norm() {
                return norm;
            }

            @Override
            public double smallestDiagonal() {
                return SparseMatrix.this.smallestDiagonal();
            }
        };
    }
}
