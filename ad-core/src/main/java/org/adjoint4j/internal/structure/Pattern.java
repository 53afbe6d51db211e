package org.adjoint4j.internal.structure;

import java.util.Arrays;

/** Where a symmetric matrix may be nonzero: both triangles, in compressed rows that callers must not change. */
public final class Pattern {
    public final int[] starts;

    /** They ascend within a row. */
    public final int[] columns;

    public Pattern(int[] starts, int[] columns) {
        this.starts = starts;
        this.columns = columns;
    }

    public int size() {
        return starts.length - 1;
    }

    public int length(int row) {
        return starts[row + 1] - starts[row];
    }

    /** Returns the place of an entry, or a negative number if the pattern lacks it. */
    public int find(int row, int column) {
        return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    }

    /** Returns the length above which a row is so much longer than is usual here that it is best set apart. */
    public int denseLength() {
        return 16 + 10 * (columns.length / Math.max(1, size())); // ten times the mean; a short row is never dense
    }

    /** Overwrites {@code product} with the matrix of these values times {@code v}. */
    public void times(double[] values, double[] v, double[] product) {
        for (int row = 0, k = 0; row < product.length; row++) {
            double sum = 0;
            for (int end = starts[row + 1]; k < end; k++) {
                sum += values[k] * v[columns[k]];
            }
            product[row] = sum;
        }
    }
}
