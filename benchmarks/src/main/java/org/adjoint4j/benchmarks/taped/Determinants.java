package org.adjoint4j.benchmarks.taped;

import org.adjoint4j.DoubleVar;

final class Determinants {
    private Determinants() {}

    static DoubleVar byElimination(DoubleVar[] x, int n) {
        DoubleVar[][] a = Vectors.rows(x, 0, n, n);
        DoubleVar determinant = Vectors.ONE;
        for (int k = 0; k < n; k++) {
            int best = k;
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(a[i][k].value()) > Math.abs(a[best][k].value())) {
                    best = i;
                }
            }
            DoubleVar[] pivotRow = a[best];
            if (best != k) {
                a[best] = a[k];
                a[k] = pivotRow;
                determinant = determinant.unaryMinus();
            }
            DoubleVar pivot = pivotRow[k];
            if (pivot.equalTo(0)) {
                return Vectors.ZERO;
            }
            determinant = determinant.times(pivot);
            for (int i = k + 1; i < n; i++) {
                DoubleVar[] row = a[i];
                DoubleVar factor = row[k].div(pivot);
                for (int j = k + 1; j < n; j++) {
                    row[j] = row[j].minus(factor.times(pivotRow[j]));
                }
            }
        }
        return determinant;
    }

    static DoubleVar byMinors(DoubleVar[] a, int n) {
        return minor(a, n, 0, (1 << n) - 1);
    }

    private static DoubleVar minor(DoubleVar[] a, int n, int row, int columns) {
        if (row == n - 1) {
            return a[row * n + Integer.numberOfTrailingZeros(columns)];
        }
        DoubleVar sum = Vectors.ZERO;
        double sign = 1;
        for (int left = columns; left != 0; left &= left - 1) {
            int column = Integer.numberOfTrailingZeros(left);
            sum = sum.plus(a[row * n + column].times(sign).times(minor(a, n, row + 1, columns & ~(1 << column))));
            sign = -sign;
        }
        return sum;
    }
}
