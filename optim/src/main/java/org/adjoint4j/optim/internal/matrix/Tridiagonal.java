package org.adjoint4j.optim.internal.matrix;

import java.util.Arrays;

/** The symmetric tridiagonal matrix that the Lanczos process builds, a row at a time. */
public final class Tridiagonal {
    private double[] diagonal = new double[16];
    /** Entry i couples rows i − 1 and i. */
    private double[] coupling = new double[16];

    private double[] pivots = new double[16];
    private int size;

    public void append(double couplingToLast, double diagonalEntry) {
        if (size == diagonal.length) {
            diagonal = Arrays.copyOf(diagonal, 2 * size);
            coupling = Arrays.copyOf(coupling, 2 * size);
            pivots = new double[2 * size];
        }
        coupling[size] = size == 0 ? 0 : couplingToLast;
        diagonal[size++] = diagonalEntry;
    }

    public int size() {
        return size;
    }

    /** Returns the system of the rows so far. */
    public ShiftedSystem system() {
        return new ShiftedSystem(norm(), Arrays.stream(diagonal, 0, size).min().orElse(0), this::factor, this::solve);
    }

    private boolean factor(double shift) {
        for (int i = 0; i < size; i++) {
            pivots[i] = diagonal[i] + shift - (i == 0 ? 0 : coupling[i] / pivots[i - 1] * coupling[i]);
            if (!(pivots[i] > 0)) {
                return false;
            }
        }
        return true;
    }

    private void solve(double[] v) {
        for (int i = 1; i < size; i++) {
            v[i] -= coupling[i] / pivots[i - 1] * v[i - 1];
        }
        for (int i = size - 1; i >= 0; i--) {
            v[i] = (v[i] - (i + 1 < size ? coupling[i + 1] * v[i + 1] : 0)) / pivots[i];
        }
    }

    private double norm() {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double below = i + 1 < size ? Math.abs(coupling[i + 1]) : 0;
            largest = Math.max(largest, Math.abs(coupling[i]) + Math.abs(diagonal[i]) + below);
        }
        return largest;
    }
}
