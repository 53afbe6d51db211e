package org.adjoint4j;

/**
 * The second derivatives of a function at a point: a symmetric, immutable matrix.
 *
 * <p>It stores each entry that the operations on the path taken can make nonzero, even if that is 0 at this point. The
 * three arrays are its compressed rows: row i has {@code values()[k]} in column {@code columns()[k]}, for k from {@code
 * rowStarts()[i]} up to {@code rowStarts()[i + 1]}. Each call returns a new copy.
 */
public interface SparseHessian {
    /** Returns the number of rows, and of columns. */
    int size();

    /** Returns an entry, which is 0 if it is not stored. */
    double get(int row, int column);

    /** Returns the number of stored entries, in both triangles. */
    long nonZeros();

    /** Returns where each row begins in the other two arrays, and last their length. */
    int[] rowStarts();

    /** Returns the column of each stored entry. Within a row they ascend. */
    int[] columns();

    /** Returns the value of each stored entry. */
    double[] values();

    /** Returns this matrix times {@code v}. */
    double[] times(double[] v);

    /** Returns the number of Hessian-vector products from which the entries were read. */
    int products();
}
