package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/**
 * No tape but the running product: a pivot row is never written again, and each factor takes the place of the entry that
 * it eliminates. The reverse sweep takes four rows at a time, so that it loads the pivot row and its adjoint once for
 * four, and the four sums hide one another's latency.
 */
final class LuDeterminantAdjoint implements ManualAdjoint {
    private final int n;
    private final double[][] a;
    private final double[][] aBar;
    private final int[] origin;
    private final double[] productBefore;
    private final boolean[] swapped;

    LuDeterminantAdjoint(int n) {
        this.n = n;
        a = new double[n][n];
        aBar = new double[n][n];
        origin = new int[n];
        productBefore = new double[n];
        swapped = new boolean[n];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        for (int i = 0; i < n; i++) {
            System.arraycopy(x, i * n, a[i], 0, n);
            Arrays.fill(aBar[i], 0);
            origin[i] = i;
        }
        double determinant = 1;
        for (int k = 0; k < n; k++) {
            swapped[k] = choosePivot(k);
            if (a[k][k] == 0) {
                Arrays.fill(gradient, 0);
                return 0;
            }
            productBefore[k] = swapped[k] ? -determinant : determinant;
            determinant = productBefore[k] * a[k][k];
            eliminate(k);
        }
        double productBar = 1;
        for (int k = n - 1; k >= 0; k--) {
            reverseElimination(k);
            aBar[k][k] += productBar * productBefore[k];
            productBar *= swapped[k] ? -a[k][k] : a[k][k];
        }
        for (int i = 0; i < n; i++) {
            System.arraycopy(aBar[i], 0, gradient, origin[i] * n, n);
        }
        return determinant;
    }

    private boolean choosePivot(int k) {
        int best = k;
        for (int i = k + 1; i < n; i++) {
            if (Math.abs(a[i][k]) > Math.abs(a[best][k])) {
                best = i;
            }
        }
        double[] row = a[best];
        a[best] = a[k];
        a[k] = row;
        int place = origin[best];
        origin[best] = origin[k];
        origin[k] = place;
        return best != k;
    }

    private void eliminate(int k) {
        double[] pivotRow = a[k];
        for (int i = k + 1; i < n; i++) {
            double[] row = a[i];
            double factor = row[k] / pivotRow[k];
            row[k] = factor;
            for (int j = k + 1; j < n; j++) {
                row[j] -= factor * pivotRow[j];
            }
        }
    }

    private void reverseElimination(int k) {
        int i = k + 1;
        for (; i + 3 < n; i += 4) {
            reverseFourRows(k, i);
        }
        for (; i < n; i++) {
            double sum = 0;
            for (int j = k + 1; j < n; j++) {
                sum += aBar[i][j] * a[k][j];
                aBar[k][j] -= a[i][k] * aBar[i][j];
            }
            reverseFactor(k, i, -sum);
        }
    }

    private void reverseFourRows(int k, int i) {
        double[] pivotRow = a[k];
        double[] pivotRowBar = aBar[k];
        double[] bar0 = aBar[i];
        double[] bar1 = aBar[i + 1];
        double[] bar2 = aBar[i + 2];
        double[] bar3 = aBar[i + 3];
        double factor0 = a[i][k];
        double factor1 = a[i + 1][k];
        double factor2 = a[i + 2][k];
        double factor3 = a[i + 3][k];
        for (int j = k + 1; j < n; j++) { // apart from the sums, so that it is vectorized
            pivotRowBar[j] -= (factor0 * bar0[j] + factor1 * bar1[j]) + (factor2 * bar2[j] + factor3 * bar3[j]);
        }
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int j = k + 1; j < n; j++) {
            sum0 += bar0[j] * pivotRow[j];
            sum1 += bar1[j] * pivotRow[j];
            sum2 += bar2[j] * pivotRow[j];
            sum3 += bar3[j] * pivotRow[j];
        }
        reverseFactor(k, i, -sum0);
        reverseFactor(k, i + 1, -sum1);
        reverseFactor(k, i + 2, -sum2);
        reverseFactor(k, i + 3, -sum3);
    }

    private void reverseFactor(int k, int i, double factorBar) {
        double entryBar = factorBar / a[k][k];
        aBar[i][k] = entryBar;
        aBar[k][k] -= entryBar * a[i][k];
    }
}
