package org.adjoint4j.benchmarks.workloads;

/** GradBench's {@code det}: the determinant of a matrix, given row by row, by recursive expansion in minors. */
public final class MinorsDeterminant {
    private MinorsDeterminant() {}

    static Problem problem(int n) {
        return new Problem(x -> determinant(x, n), new Samples(7).uniform(n * n, -1, 1), Data.NONE.with("n", n));
    }

    public static double determinant(double[] a, int n) {
        return minor(a, n, 0, (1 << n) - 1);
    }

    /** Expands the minor of the rows from {@code row} on and of the columns whose bits are set. */
    private static double minor(double[] a, int n, int row, int columns) {
        if (row == n - 1) {
            return a[row * n + Integer.numberOfTrailingZeros(columns)];
        }
        double sum = 0;
        double sign = 1;
        for (int left = columns; left != 0; left &= left - 1) {
            int column = Integer.numberOfTrailingZeros(left);
            sum += sign * a[row * n + column] * minor(a, n, row + 1, columns & ~(1 << column));
            sign = -sign;
        }
        return sum;
    }
}
