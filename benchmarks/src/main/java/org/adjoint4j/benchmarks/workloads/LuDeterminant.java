package org.adjoint4j.benchmarks.workloads;

import java.util.Arrays;

/** The determinant of a matrix, given row by row, by Gaussian elimination with partial pivoting. */
final class LuDeterminant {
    private LuDeterminant() {}

    static Problem problem(int n) {
        // The expected squared determinant is n! σ²ⁿ, which this σ keeps near 1 by Stirling's formula.
        return new Problem(
                x -> determinant(x, n), new Samples(6).normal(n * n, Math.sqrt(Math.E / n)), Data.NONE.with("n", n));
    }

    static double determinant(double[] x, int n) {
        double[][] a = new double[n][];
        for (int i = 0; i < n; i++) {
            a[i] = Arrays.copyOfRange(x, i * n, (i + 1) * n);
        }
        double determinant = 1;
        for (int k = 0; k < n; k++) {
            int best = k;
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(a[i][k]) > Math.abs(a[best][k])) {
                    best = i;
                }
            }
            double[] pivotRow = a[best];
            if (best != k) {
                a[best] = a[k];
                a[k] = pivotRow;
                determinant = -determinant;
            }
            double pivot = pivotRow[k];
            if (pivot == 0) {
                return 0;
            }
            determinant *= pivot;
            for (int i = k + 1; i < n; i++) {
                double[] row = a[i];
                double factor = row[k] / pivot;
                for (int j = k + 1; j < n; j++) {
                    row[j] -= factor * pivotRow[j];
                }
            }
        }
        return determinant;
    }
}
