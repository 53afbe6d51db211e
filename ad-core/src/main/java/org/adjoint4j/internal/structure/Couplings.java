package org.adjoint4j.internal.structure;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects sets of variables that are coupled with each other, and turns them into the pattern of a matrix. */
public final class Couplings {
    private final int size;
    private final IntList starts = new IntList();
    private final IntList members = new IntList();

    /** The set with which each set is coupled. */
    private final IntList partners = new IntList();

    public Couplings(int size) {
        this.size = size;
        starts.add(0);
    }

    /** Couples each of these distinct variables with itself and with the others. */
    public void addAmong(IntList variables) {
        add(variables, partners.size());
    }

    /** Couples each variable with itself. */
    public void addDiagonal() {
        for (int i = 0; i < size; i++) {
            members.add(i);
            starts.add(members.size());
            partners.add(partners.size());
        }
    }

    void addBetween(IntList some, IntList others) {
        add(some, partners.size() + 1);
        add(others, partners.size() - 1);
    }

    private void add(IntList variables, int partner) {
        members.addAll(variables);
        starts.add(members.size());
        partners.add(partner);
    }

    /** Returns the symmetric pattern, or null if it has more than {@code mostEntries}. */
    public @Nullable Pattern toPattern(long mostEntries) {
        int[] firstSet = new int[size + 2];
        for (int set = 0; set < partners.size(); set++) {
            if (length(set) * length(partners.get(set)) > mostEntries) {
                return null;
            }
        }
        for (int k = 0; k < members.size(); k++) {
            firstSet[members.get(k) + 2]++;
        }
        for (int i = 2; i < firstSet.length; i++) {
            firstSet[i] += firstSet[i - 1];
        }
        int[] sets = new int[members.size()];
        for (int set = 0; set < partners.size(); set++) {
            for (int k = starts.get(set); k < starts.get(set + 1); k++) {
                sets[firstSet[members.get(k) + 1]++] = partners.get(set);
            }
        }
        return unite(firstSet, sets, mostEntries);
    }

    private long length(int set) {
        return (long) starts.get(set + 1) - starts.get(set);
    }

    /** Row i is the union of the sets from firstSet[i] up to firstSet[i + 1]. */
    private @Nullable Pattern unite(int[] firstSet, int[] sets, long mostEntries) {
        int[] rowStarts = new int[size + 1];
        IntList columns = new IntList(3 * size);
        int[] latestRow = new int[size];
        Arrays.fill(latestRow, -1);
        for (int row = 0; row < size; row++) {
            for (int at = firstSet[row]; at < firstSet[row + 1] && columns.size() - rowStarts[row] < size; at++) {
                for (int k = starts.get(sets[at]), end = starts.get(sets[at] + 1); k < end; k++) {
                    int column = members.get(k);
                    if (latestRow[column] != row) {
                        latestRow[column] = row;
                        columns.add(column);
                    }
                }
            }
            if (columns.size() > mostEntries) {
                return null;
            }
            rowStarts[row + 1] = columns.size();
        }
        // The transpose of a symmetric pattern is the same pattern with its rows sorted.
        int[] sorted = new int[columns.size()];
        int[] next = rowStarts.clone();
        for (int row = 0; row < size; row++) {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
                sorted[next[columns.get(k)]++] = row;
            }
        }
        return new Pattern(rowStarts, sorted);
    }
}
