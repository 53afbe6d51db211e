package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;
import org.adjoint4j.internal.structure.IntList;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.HeapLimit;
import org.jspecify.annotations.Nullable;

/**
 * An order in which to factor the matrices of one pattern, and the pattern of the factor. Neighbouring columns that have
 * the same rows below their diagonal block form a supernode, and share one list of rows.
 */
public final class SymbolicFactorization {
    private static final int NONE = -1;

    /** Leaves the factor's values a quarter of the heap. */
    private static final double BYTES_PER_ENTRY = 32;

    final Pattern pattern;

    /** The variable that each column of the factor stands for, and the inverse. */
    final int[] order;

    final int[] place;

    /** Each supernode's first column, and last the number of columns. */
    final IntList firstColumns = new IntList();

    /** Where each supernode's rows begin, and last their number. They ascend, starting with its own columns. */
    final IntList rowStarts = new IntList();

    final IntList rows = new IntList();

    private long entries;
    private double work;

    private SymbolicFactorization(Pattern pattern, IntList sparseRows) {
        this.pattern = pattern;
        int dense = pattern.denseLength();
        for (int i = 0; i < pattern.size(); i++) {
            if (pattern.length(i) > dense) {
                sparseRows.add(i);
            }
        }
        order = sparseRows.toArray();
        place = new int[order.length];
        for (int j = 0; j < order.length; j++) {
            place[order[j]] = j;
        }
    }

    /** Returns null if a factorization would take more multiplications than {@code mostWork}, or too much of the heap. */
    public static @Nullable SymbolicFactorization of(Pattern pattern, double mostWork, HeapLimit heap) {
        IntList natural = new IntList(pattern.size());
        int dense = pattern.denseLength();
        for (int i = 0; i < pattern.size(); i++) {
            if (pattern.length(i) <= dense) {
                natural.add(i);
            }
        }
        SymbolicFactorization banded = new SymbolicFactorization(pattern, natural);
        if (banded.findFill(mostWork, pattern.columns.length, heap)) {
            return banded; // the fill has at most doubled it, and no search would gain much
        }
        IntList sparse = MinimumDegree.order(pattern, mostWork);
        SymbolicFactorization ordered = sparse == null ? null : new SymbolicFactorization(pattern, sparse);
        return ordered != null && ordered.findFill(mostWork, Integer.MAX_VALUE - 8, heap) ? ordered : null;
    }

    /** Returns the entries of the factor, with its diagonal. */
    public long entries() {
        return entries;
    }

    /** Returns the multiplications of one factorization. */
    public double work() {
        return work;
    }

    /** A column has its own rows and those of its children: the supernodes whose first row below the block it is. */
    private boolean findFill(double mostWork, long mostEntries, HeapLimit heap) {
        int n = order.length;
        int[] firstChild = new int[n];
        IntList nextChild = new IntList();
        int[] inSupernode = new int[n];
        Arrays.fill(firstChild, NONE);
        Arrays.fill(inSupernode, NONE);
        IntList own = new IntList();
        rowStarts.add(0);
        for (int j = 0; j < n; j++) {
            own.clear();
            own.add(j);
            for (int k = pattern.starts[order[j]]; k < pattern.starts[order[j] + 1]; k++) {
                if (place[pattern.columns[k]] > j) {
                    own.add(place[pattern.columns[k]]);
                }
            }
            for (int child = firstChild[j]; child != NONE; child = nextChild.get(child)) {
                addRowsBelow(child, firstColumns.get(child + 1), own);
            }
            int open = firstColumns.size() - 1;
            if (open < 0 || !isWithin(own, inSupernode, open)) {
                int parent = open < 0 || rowsFrom(open, j) == 0 ? NONE : rows.get(rows.size() - rowsFrom(open, j));
                if (parent == j) {
                    addRowsBelow(open, j, own);
                } else if (parent != NONE) {
                    nextChild.set(open, firstChild[parent]);
                    firstChild[parent] = open;
                }
                begin(j, own, inSupernode);
                nextChild.add(NONE);
            }
            int count = rowsFrom(firstColumns.size() - 1, j);
            entries += count;
            work += 0.5 * count * (count + 1.0);
            if (entries > mostEntries || work > mostWork || !heap.holds(BYTES_PER_ENTRY * entries)) {
                return false;
            }
        }
        firstColumns.add(n);
        return true;
    }

    /** Returns how many rows of a supernode are left after those of its columns before this one. */
    private int rowsFrom(int supernode, int column) {
        return rowStarts.get(supernode + 1) - rowStarts.get(supernode) - (column - firstColumns.get(supernode));
    }

    private void addRowsBelow(int supernode, int endColumn, IntList into) {
        int end = rowStarts.get(supernode + 1);
        for (int k = end - rowsFrom(supernode, endColumn); k < end; k++) {
            into.add(rows.get(k));
        }
    }

    private static boolean isWithin(IntList own, int[] inSupernode, int supernode) {
        for (int k = 0; k < own.size(); k++) {
            if (inSupernode[own.get(k)] != supernode) {
                return false;
            }
        }
        return true;
    }

    private void begin(int column, IntList own, int[] inSupernode) {
        int supernode = firstColumns.size();
        int start = rows.size();
        for (int k = 0; k < own.size(); k++) {
            if (inSupernode[own.get(k)] != supernode) {
                inSupernode[own.get(k)] = supernode;
                rows.add(own.get(k));
            }
        }
        Arrays.sort(rows.items(), start, rows.size());
        firstColumns.add(column);
        rowStarts.add(rows.size());
    }
}
