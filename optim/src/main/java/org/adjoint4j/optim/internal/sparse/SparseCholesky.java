package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;
import org.adjoint4j.internal.structure.Pattern;

/** LDLᵀ factors, computed column by column from the supernodes to their left: Ng and Peyton (1993). */
public final class SparseCholesky implements Factors {
    private static final int NONE = -1;

    /** A pivot that has cancelled to less than this share of its diagonal entry is rounding. */
    private static final double LEAST_PIVOT = 0x1p-52;

    private final SymbolicFactorization plan;
    private final int[] rows;
    private final int[] rowStarts;
    private final int[] firstColumns;

    /** Each column holds its pivot, and then its entries of L. */
    private final double[] values;

    private final int[] columnStarts;
    private final double[] work;

    /** The supernodes that have a given row as their next, in linked lists, and that row's place in {@code rows}. */
    private final int[] firstWaiting;

    private final int[] nextWaiting;
    private final int[] cursor;

    public SparseCholesky(SymbolicFactorization plan) {
        this.plan = plan;
        int n = plan.order.length;
        int supernodes = plan.firstColumns.size() - 1;
        rows = plan.rows.items();
        rowStarts = plan.rowStarts.items();
        firstColumns = plan.firstColumns.items();
        values = new double[(int) plan.entries()];
        columnStarts = new int[n + 1];
        work = new double[n];
        firstWaiting = new int[n];
        nextWaiting = new int[supernodes];
        cursor = new int[supernodes];
        for (int node = 0; node < supernodes; node++) {
            for (int j = firstColumns[node]; j < firstColumns[node + 1]; j++) {
                columnStarts[j + 1] =
                        columnStarts[j] + rowStarts[node + 1] - rowStarts[node] - (j - firstColumns[node]);
            }
        }
    }

    @Override
    public double factorWork() {
        return 0.5 * plan.work() + 4.0 * plan.entries() + 10.0 * work.length;
    }

    @Override
    public double solveWork() {
        return 2.0 * plan.entries() + 4.0 * work.length;
    }

    @Override
    public boolean factor(double[] matrix, double shift) {
        Arrays.fill(firstWaiting, NONE);
        Arrays.fill(work, 0);
        Pattern pattern = plan.pattern;
        for (int own = 0; own < cursor.length; own++) {
            for (int j = firstColumns[own], at = rowStarts[own]; j < firstColumns[own + 1]; j++, at++) {
                for (int k = pattern.starts[plan.order[j]], end = pattern.starts[plan.order[j] + 1]; k < end; k++) {
                    int row = plan.place[pattern.columns[k]];
                    if (row >= j) {
                        work[row] = matrix[k];
                    }
                }
                double least = Math.max(0, LEAST_PIVOT * work[j]);
                for (int node = firstWaiting[j], next; node != NONE; node = next) {
                    next = nextWaiting[node];
                    subtract(node, cursor[node], firstColumns[node + 1]);
                    enqueue(node, cursor[node] + 1);
                }
                if (j > firstColumns[own]) {
                    subtract(own, at, j);
                }
                double pivot = work[j] + shift;
                if (!(pivot > least && pivot < Double.POSITIVE_INFINITY)) {
                    return false;
                }
                store(j, at, pivot);
            }
            enqueue(own, rowStarts[own] + firstColumns[own + 1] - firstColumns[own]);
        }
        return true;
    }

    private void enqueue(int node, int at) {
        if (at < rowStarts[node + 1]) {
            cursor[node] = at;
            nextWaiting[node] = firstWaiting[rows[at]];
            firstWaiting[rows[at]] = node;
        }
    }

    /** Subtracts what a supernode's columns add to the one in {@code work}, four at a time, to scatter less often. */
    private void subtract(int node, int at, int endColumn) {
        int count = rowStarts[node + 1] - at;
        int c = firstColumns[node];
        for (; c + 4 <= endColumn; c += 4) {
            int p0 = columnStarts[c + 1] - count;
            int p1 = columnStarts[c + 2] - count;
            int p2 = columnStarts[c + 3] - count;
            int p3 = columnStarts[c + 4] - count;
            double a0 = values[p0] * values[columnStarts[c]];
            double a1 = values[p1] * values[columnStarts[c + 1]];
            double a2 = values[p2] * values[columnStarts[c + 2]];
            double a3 = values[p3] * values[columnStarts[c + 3]];
            for (int i = 0; i < count; i++) {
                work[rows[at + i]] -=
                        (a0 * values[p0 + i] + a1 * values[p1 + i]) + (a2 * values[p2 + i] + a3 * values[p3 + i]);
            }
        }
        for (; c < endColumn; c++) {
            int p = columnStarts[c + 1] - count;
            double a = values[p] * values[columnStarts[c]];
            for (int i = 0; i < count; i++) {
                work[rows[at + i]] -= a * values[p + i];
            }
        }
    }

    private void store(int column, int at, double pivot) {
        int start = columnStarts[column];
        double inverse = 1 / pivot;
        values[start] = pivot;
        for (int i = 1; i < columnStarts[column + 1] - start; i++) {
            values[start + i] = work[rows[at + i]] * inverse;
            work[rows[at + i]] = 0;
        }
    }

    @Override
    public void solve(double[] v) {
        for (int j = 0; j < v.length; j++) {
            work[j] = v[plan.order[j]];
        }
        for (int node = 0; node < cursor.length; node++) {
            solveLower(node);
        }
        for (int node = cursor.length - 1; node >= 0; node--) {
            solveUpper(node);
        }
        for (int j = 0; j < v.length; j++) {
            v[plan.order[j]] = work[j];
        }
    }

    private void solveLower(int node) {
        int end = rowStarts[node + 1];
        int j = firstColumns[node];
        int at = rowStarts[node];
        for (; j + 4 <= firstColumns[node + 1]; j += 4, at += 4) {
            // With these, the entry of each column in row rows[k] is at its base plus k.
            int p0 = columnStarts[j] - at;
            int p1 = columnStarts[j + 1] - at - 1;
            int p2 = columnStarts[j + 2] - at - 2;
            int p3 = columnStarts[j + 3] - at - 3;
            double a0 = work[j];
            double a1 = work[j + 1] - values[p0 + at + 1] * a0;
            double a2 = work[j + 2] - values[p0 + at + 2] * a0 - values[p1 + at + 2] * a1;
            double a3 = work[j + 3] - values[p0 + at + 3] * a0 - values[p1 + at + 3] * a1 - values[p2 + at + 3] * a2;
            work[j + 1] = a1;
            work[j + 2] = a2;
            work[j + 3] = a3;
            for (int k = at + 4; k < end; k++) {
                work[rows[k]] -=
                        (a0 * values[p0 + k] + a1 * values[p1 + k]) + (a2 * values[p2 + k] + a3 * values[p3 + k]);
            }
        }
        for (; j < firstColumns[node + 1]; j++, at++) {
            int p = columnStarts[j] - at;
            double a = work[j];
            for (int k = at + 1; k < end; k++) {
                work[rows[k]] -= a * values[p + k];
            }
        }
    }

    /** Also divides by the pivots. */
    private void solveUpper(int node) {
        int end = rowStarts[node + 1];
        int j = firstColumns[node + 1] - 1;
        int at = rowStarts[node] + j - firstColumns[node];
        for (; j - 3 >= firstColumns[node]; j -= 4, at -= 4) {
            int p0 = columnStarts[j] - at;
            int p1 = columnStarts[j - 1] - at + 1;
            int p2 = columnStarts[j - 2] - at + 2;
            int p3 = columnStarts[j - 3] - at + 3;
            double a0 = work[j] / values[p0 + at];
            double a1 = work[j - 1] / values[p1 + at - 1];
            double a2 = work[j - 2] / values[p2 + at - 2];
            double a3 = work[j - 3] / values[p3 + at - 3];
            for (int k = at + 1; k < end; k++) {
                double known = work[rows[k]];
                a0 -= known * values[p0 + k];
                a1 -= known * values[p1 + k];
                a2 -= known * values[p2 + k];
                a3 -= known * values[p3 + k];
            }
            a1 -= a0 * values[p1 + at];
            a2 -= a0 * values[p2 + at] + a1 * values[p2 + at - 1];
            work[j] = a0;
            work[j - 1] = a1;
            work[j - 2] = a2;
            work[j - 3] = a3 - a0 * values[p3 + at] - a1 * values[p3 + at - 1] - a2 * values[p3 + at - 2];
        }
        for (; j >= firstColumns[node]; j--, at--) {
            int p = columnStarts[j] - at;
            double sum = work[j] / values[p + at];
            for (int k = at + 1; k < end; k++) {
                sum -= work[rows[k]] * values[p + k];
            }
            work[j] = sum;
        }
    }
}
