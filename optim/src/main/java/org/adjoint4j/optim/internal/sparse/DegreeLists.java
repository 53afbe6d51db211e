package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;

/** Variables by degree, in doubly linked lists. */
final class DegreeLists {
    private static final int NONE = -1;

    private final int[] first;
    private final int[] next;
    private final int[] previous;
    private int least;

    DegreeLists(int size) {
        first = new int[size + 1];
        next = new int[size];
        previous = new int[size];
        Arrays.fill(first, NONE);
    }

    void add(int variable, int degree) {
        next[variable] = first[degree];
        previous[variable] = NONE;
        if (first[degree] != NONE) {
            previous[first[degree]] = variable;
        }
        first[degree] = variable;
        least = Math.min(least, degree);
    }

    void remove(int variable, int degree) {
        if (next[variable] != NONE) {
            previous[next[variable]] = previous[variable];
        }
        if (previous[variable] == NONE) {
            first[degree] = next[variable];
        } else {
            next[previous[variable]] = next[variable];
        }
    }

    int removeLeast() {
        while (first[least] == NONE) {
            least++;
        }
        int variable = first[least];
        remove(variable, least);
        return variable;
    }
}
