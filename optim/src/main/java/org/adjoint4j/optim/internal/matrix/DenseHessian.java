package org.adjoint4j.optim.internal.matrix;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** A symmetric matrix with all its entries stored. */
public final class DenseHessian implements StoredHessian {
    /** The largest n whose n² entries fit in one array. */
    public static final int LARGEST = 46_340;

    private final int size;
    private final double[] entries;

    public DenseHessian(int size) {
        this.size = size;
        entries = new double[Math.multiplyExact(size, size)];
    }

    /** Takes the entries from a product for each column, and makes them symmetric. */
    public void read(Hessian hessian) {
        double[] unit = new double[size];
        double[] column = new double[size];
        for (int j = 0; j < size; j++) {
            unit[j] = 1;
            hessian.times(unit, column);
            unit[j] = 0;
            System.arraycopy(column, 0, entries, j * size, size);
            for (int i = 0; i < j; i++) {
                set(i, j, 0.5 * get(i, j) + 0.5 * get(j, i));
            }
        }
    }

    @Override
    public int size() {
        return size;
    }

    public double get(int row, int column) {
        return entries[row * size + column];
    }

    /** Sets an entry and its mirror image. */
    public void set(int row, int column, double value) {
        entries[row * size + column] = value;
        entries[column * size + row] = value;
    }

    public void setIdentity(double multiple) {
        Arrays.fill(entries, 0);
        for (int i = 0; i < size; i++) {
            set(i, i, multiple);
        }
    }

    /** Adds uvᵀ + vuᵀ. */
    void addSymmetric(double[] u, double[] v) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                entries[i * size + j] += u[i] * v[j] + v[i] * u[j];
            }
        }
    }

    @Override
    public DenseHessian scaled(double[] factors) {
        DenseHessian scaled = new DenseHessian(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                scaled.set(i, j, get(i, j) * factors[i] * factors[j]);
            }
        }
        return scaled;
    }

    @Override
    public double diagonal(int index) {
        return get(index, index);
    }

    @Override
    public void setDiagonal(int index, double value) {
        set(index, index, value);
    }

    @Override
    public void forEach(Visitor visitor) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                visitor.see(i, j, get(i, j));
            }
        }
    }

    @Override
    public ShiftedSystem system(Runnable beforeFactoring) {
        DMatrixRMaj lower = new DMatrixRMaj(size, size);
        DoublePredicate cholesky = shift -> {
            beforeFactoring.run();
            Vectors.copy(entries, lower.data);
            for (int i = 0; i < size; i++) {
                lower.add(i, i, shift);
            }
            return new CholeskyDecompositionInner_DDRM(true).decompose(lower);
        };
        return new ShiftedSystem(norm(), smallestDiagonal(), cholesky, v -> {
            TriangularSolver_DDRM.solveL(lower.data, v, size);
            TriangularSolver_DDRM.solveTranL(lower.data, v, size);
        });
    }

    @Override
    public void times(double[] v, double[] product) {
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int j = 0; j < size; j++) {
                sum += entries[i * size + j] * v[j];
            }
            product[i] = sum;
        }
    }
}
