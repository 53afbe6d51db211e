package org.adjoint4j.optim.internal.partitioned;

import java.util.Arrays;
import org.adjoint4j.internal.structure.Partition;

/** Finds the elements that two partitions share: those with the same internal variables. */
final class Matching {
    private Matching() {}

    /** Returns, for each element of {@code own}, its number in {@code other}, or -1. */
    static int[] of(Partition own, Partition other) {
        int[] table = new int[Integer.highestOneBit(other.elements() + 1) * 4];
        long[] keys = new long[other.elements()];
        int mask = table.length - 1;
        Arrays.fill(table, -1);
        for (int e = 0; e < keys.length; e++) {
            keys[e] = key(other, e);
            int at = (int) keys[e] & mask;
            while (table[at] >= 0) {
                at = (at + 1) & mask;
            }
            table[at] = e;
        }
        int[] matches = new int[own.elements()];
        for (int e = 0; e < matches.length; e++) {
            long key = key(own, e);
            int at = (int) key & mask;
            while (table[at] >= 0 && (keys[table[at]] != key || other.rank(table[at]) != own.rank(e))) {
                at = (at + 1) & mask;
            }
            matches[e] = table[at];
        }
        return matches;
    }

    /** A hash will do, since a false match could only cost a matrix its accuracy. */
    private static long key(Partition partition, int element) {
        long key = 1;
        for (int at = partition.starts[element]; at < partition.starts[element + 1]; at++) {
            int form = partition.forms[at];
            for (int k = partition.formStarts[form]; k < partition.formStarts[form + 1]; k++) {
                key += ((long) Float.floatToIntBits((float) partition.formWeights[k]) << 32)
                        + partition.formVariables[k];
                key *= 0x9E3779B97F4A7C15L;
                key ^= key >>> 32;
            }
        }
        return key;
    }

    /** Returns the gradients of {@code other}'s elements at {@code own}'s positions, and NaN for those that it lacks. */
    static double[] align(Partition own, int[] matches, Partition other, double[] gradients) {
        double[] aligned = new double[own.forms.length];
        Arrays.fill(aligned, Double.NaN);
        for (int e = 0; e < matches.length; e++) {
            if (matches[e] >= 0) {
                System.arraycopy(gradients, other.starts[matches[e]], aligned, own.starts[e], own.rank(e));
            }
        }
        return aligned;
    }
}
