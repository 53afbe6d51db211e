package org.adjoint4j.optim.internal.model;

import java.util.Arrays;
import org.adjoint4j.optim.internal.run.Text;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A symmetric matrix with all its entries stored. */
public final class DenseHessian implements StoredHessian {
    /** The largest n whose n² entries fit in one array. */
    private static final int LARGEST = 46_340;

    private final int size;
    private final double[] entries;

    public DenseHessian(int size) {
        this.size = size;
        entries = new double[Math.multiplyExact(size, size)];
    }

    /** Refuses a number of variables for which a method's matrices cannot fit. */
    public static void requireRoom(String method, int matrices, int size) {
        double needed = 8.0 * matrices * size * size;
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (size > LARGEST || needed > 0.7 * heap) {
            throw new IllegalArgumentException(Text.format(
                    "%s holds dense matrices, which for %d variables need %.3g GB of memory; it can use 70%% of the"
                            + " heap's %.3g GB, for at most %d variables. Use lbfgs, newton-cg or trust-cg, whose"
                            + " memory grows only as n",
                    method, size, needed / 1e9, heap / 1e9, LARGEST));
        }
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
    public void forEach(Visitor visitor) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                visitor.see(i, j, get(i, j));
            }
        }
    }

    @Override
    public ShiftedSystem system(Runnable beforeFactoring) {
        return new DenseCholesky(this, beforeFactoring);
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
