package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/** A minor's adjoint does not depend on its value, so it is passed down with the call: one recursion and no tape. */
record MinorsDeterminantAdjoint(int n) implements ManualAdjoint {
    @Override
    public double valueAndGradient(double[] a, double[] gradient) {
        Arrays.fill(gradient, 0);
        return n == 1 ? entry(a, gradient, 0, 1) : minor(a, gradient, 0, (1 << n) - 1, 1);
    }

    private double minor(double[] a, double[] gradient, int row, int columns, double minorBar) {
        double sum = 0;
        double sign = 1;
        for (int left = columns; left != 0; left &= left - 1) {
            int column = Integer.numberOfTrailingZeros(left);
            int rest = columns & ~(1 << column);
            double factor = sign * a[row * n + column];
            double inner = row == n - 2
                    ? entry(a, gradient, (row + 1) * n + Integer.numberOfTrailingZeros(rest), minorBar * factor)
                    : minor(a, gradient, row + 1, rest, minorBar * factor);
            sum += factor * inner;
            gradient[row * n + column] += minorBar * sign * inner;
            sign = -sign;
        }
        return sum;
    }

    private static double entry(double[] a, double[] gradient, int index, double entryBar) {
        gradient[index] += entryBar;
        return a[index];
    }
}
