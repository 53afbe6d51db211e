package org.adjoint4j.optim.internal.model;

import java.util.Arrays;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A symmetric matrix with all its entries stored. */
public final class DenseHessian implements Hessian {
    private final int size;
    private final double[] entries;

    public DenseHessian(int size) {
        this.size = size;
        entries = new double[Math.multiplyExact(size, size)];
    }

    /** Returns the entries of a Hessian, which costs a product per column unless it is dense already. */
    public static DenseHessian of(Hessian hessian, int size) {
        if (hessian instanceof DenseHessian dense) {
            return dense;
        }
        DenseHessian dense = new DenseHessian(size);
        dense.read(hessian);
        return dense;
    }

    void read(Hessian hessian) {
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

    /** Returns the largest sum of magnitudes in a row, which no eigenvalue exceeds in size. */
    public double norm() {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int j = 0; j < size; j++) {
                sum += Math.abs(get(i, j));
            }
            largest = Math.max(largest, sum);
        }
        return largest;
    }

    /** Returns DHD for the diagonal matrix D of these factors. */
    public DenseHessian scaled(double[] factors) {
        DenseHessian scaled = new DenseHessian(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                scaled.set(i, j, get(i, j) * factors[i] * factors[j]);
            }
        }
        return scaled;
    }

    /** Returns factors that bring the diagonal to ±1, or a row whose diagonal is far too small to about that size. */
    public double[] balancingFactors() {
        double[] roots = new double[size];
        Arrays.setAll(roots, i -> Math.sqrt(Math.abs(get(i, i))));
        double[] factors = new double[size];
        double fallback = Math.sqrt(norm());
        for (int i = 0; i < size; i++) {
            double root = roots[i];
            for (int j = 0; j < size; j++) {
                double entry = Math.abs(get(i, j));
                if (entry > roots[i] * roots[j] && roots[i] <= roots[j]) { // never so in a positive definite matrix
                    root = Math.max(root, entry / Math.max(roots[j], Math.sqrt(entry)));
                }
            }
            factors[i] = 1 / (root > 0 ? root : fallback > 0 ? fallback : 1);
        }
        return factors;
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

    @Override
    public DenseHessian restrictedTo(boolean[] free) {
        double[] factors = new double[size];
        Arrays.setAll(factors, i -> free[i] ? 1 : 0);
        DenseHessian restricted = scaled(factors);
        double filler = restricted.norm(); // keeps the fixed variables from making the matrix singular
        for (int i = 0; i < size; i++) {
            if (!free[i]) {
                restricted.set(i, i, filler);
            }
        }
        return restricted;
    }

    void copyTo(double[] target) {
        Vectors.copy(entries, target);
    }
}
