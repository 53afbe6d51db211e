package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/**
 * Each cell's adjoint follows the cell. Its two triangles share one division, since roots and quotients compete for
 * one unit of the processor, and its shares of the next column wait in registers.
 */
final class MinimalSurfaceAdjoint implements ManualAdjoint {
    private final double[][] frame;
    private final int n;
    private final double[][] rows;
    /** What the strip below has given to the nodes of the lower row, until the strip above replaces it. */
    private final double[] rowBar;

    private final double[] finished;

    MinimalSurfaceAdjoint(double[][] frame) {
        this.frame = frame;
        n = frame.length - 2;
        rows = new double[2][n + 2];
        rowBar = new double[n + 1];
        finished = new double[n + 1];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double inverseSpacing = n + 1;
        double[] lower = frame[0];
        double sum = 0;
        Arrays.fill(rowBar, 0);
        for (int i = 1; i <= n + 1; i++) {
            double[] upper = i == n + 1 ? frame[i] : loadRow(x, i);
            sum = strip(lower, upper, sum);
            if (i > 1) {
                System.arraycopy(finished, 1, gradient, (i - 2) * n, n);
            }
            lower = upper;
        }
        return 0.5 * sum / (inverseSpacing * inverseSpacing);
    }

    private double[] loadRow(double[] x, int i) {
        double[] row = rows[i % 2];
        row[0] = frame[i][0];
        System.arraycopy(x, (i - 1) * n, row, 1, n);
        row[n + 1] = frame[i][n + 1];
        return row;
    }

    private double strip(double[] lower, double[] upper, double sum) {
        double inverseSpacing = n + 1;
        double scale = 0.5 / inverseSpacing;
        double lowerCarried = 0;
        double upperCarried = 0;
        double left = (upper[0] - lower[0]) * inverseSpacing;
        double leftSquared = left * left;
        for (int j = 0; j <= n; j++) {
            double bottom = (lower[j + 1] - lower[j]) * inverseSpacing;
            double top = (upper[j + 1] - upper[j]) * inverseSpacing;
            double right = (upper[j + 1] - lower[j + 1]) * inverseSpacing;
            double rightSquared = right * right;
            double first = Math.sqrt(1 + bottom * bottom + leftSquared);
            double second = Math.sqrt(1 + top * top + rightSquared);
            sum += first + second;
            double both = scale / (first * second);
            double overFirst = both * second;
            double overSecond = both * first;
            double bottomBar = bottom * overFirst;
            double leftBar = left * overFirst;
            double topBar = top * overSecond;
            double rightBar = right * overSecond;
            finished[j] = rowBar[j] + lowerCarried - (bottomBar + leftBar);
            rowBar[j] = upperCarried + (leftBar - topBar);
            lowerCarried = bottomBar - rightBar;
            upperCarried = topBar + rightBar;
            left = right;
            leftSquared = rightSquared;
        }
        return sum;
    }
}
