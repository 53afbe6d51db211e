package org.adjoint4j.benchmarks.gradbench;

import java.util.Arrays;

/** Between GradBench's matrices and one array of variables, row by row. */
final class Matrices {
    private Matrices() {}

    static double[] flatten(double[][]... matrices) {
        return Arrays.stream(matrices)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    static double[][] rows(double[] flat, int offset, int count, int width) {
        double[][] rows = new double[count][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, offset + i * width, offset + (i + 1) * width));
        return rows;
    }
}
