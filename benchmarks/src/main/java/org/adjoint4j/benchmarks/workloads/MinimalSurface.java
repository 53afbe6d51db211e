package org.adjoint4j.benchmarks.workloads;

/**
 * The area of a surface over the unit square, with two triangles to a grid cell. The variables are the heights at the
 * n × n inner nodes, row by row; those on the edge are fixed.
 */
final class MinimalSurface {
    private final double[][] frame;

    /** Only the edge of {@code frame}, which has n + 2 rows and columns, is used. */
    MinimalSurface(double[][] frame) {
        this.frame = frame;
    }

    static Problem problem(int n) {
        double[][] saddle = new double[n + 2][n + 2];
        for (int i = 0; i < n + 2; i++) {
            for (int j = 0; j < n + 2; j++) {
                saddle[i][j] = Math.pow(i / (n + 1.0) - 0.5, 2) - Math.pow(j / (n + 1.0) - 0.5, 2);
            }
        }
        return new Problem(
                new MinimalSurface(saddle)::area,
                new Samples(12).normal(n * n, 1.0 / n),
                Data.NONE.with("frame", saddle));
    }

    double area(double[] x) {
        int n = frame.length - 2;
        double inverseSpacing = n + 1;
        double[] lower = frame[0].clone();
        double[] upper = new double[n + 2];
        double sum = 0;
        for (int i = 1; i <= n + 1; i++) {
            loadRow(x, i, upper);
            for (int j = 0; j <= n; j++) {
                sum += stretch((lower[j + 1] - lower[j]) * inverseSpacing, (upper[j] - lower[j]) * inverseSpacing)
                        + stretch(
                                (upper[j + 1] - upper[j]) * inverseSpacing,
                                (upper[j + 1] - lower[j + 1]) * inverseSpacing);
            }
            double[] spare = lower;
            lower = upper;
            upper = spare;
        }
        return 0.5 * sum / (inverseSpacing * inverseSpacing);
    }

    private void loadRow(double[] x, int i, double[] row) {
        int n = frame.length - 2;
        if (i == n + 1) {
            System.arraycopy(frame[i], 0, row, 0, n + 2);
        } else {
            row[0] = frame[i][0];
            System.arraycopy(x, (i - 1) * n, row, 1, n);
            row[n + 1] = frame[i][n + 1];
        }
    }

    /** Returns the area of a plane with these slopes, over the area of its shadow. */
    private static double stretch(double slopeAcross, double slopeUp) {
        return Math.sqrt(1 + slopeAcross * slopeAcross + slopeUp * slopeUp);
    }
}
