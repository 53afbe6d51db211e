package org.adjoint4j.internal.structure;

import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * Groups the columns of a symmetric matrix so that one product for each group shows every entry alone, in its own row
 * or in its mirror image. That holds if neighbours differ in colour and every path of four has three colours (Coleman
 * and Moré 1984). A dense row gets a colour to itself, which keeps the search linear for an arrowhead.
 */
public final class StarColouring {
    /** An entry takes a row's length in steps. Longer rows are slow to colour, so their matrix is read by columns. */
    private static final long MOST_STEPS_PER_ENTRY = 400;

    private static final int NONE = -1;

    private final Pattern pattern;
    private final int[] colours;
    private int count;

    /** For each entry, whether no other in its row has its column's colour. */
    private final boolean[] alone;

    public StarColouring(Pattern pattern) {
        this.pattern = pattern;
        int n = pattern.size();
        colours = new int[n];
        alone = new boolean[pattern.columns.length];
        Arrays.fill(colours, NONE);
        int dense = pattern.denseLength();
        long steps = 0;
        for (int row = 0; row < n; row++) {
            steps += pattern.length(row) > dense ? 0 : (long) pattern.length(row) * pattern.length(row);
        }
        // On a matrix that is half full, colours would save few products.
        if (steps <= MOST_STEPS_PER_ENTRY * pattern.columns.length && pattern.columns.length < 0.5 * n * n + 8) {
            colourSparseRows(dense);
        }
        for (int row = 0; row < n; row++) {
            if (colours[row] == NONE && pattern.length(row) > 0) {
                colours[row] = count++;
            }
        }
        findEntriesAlone();
    }

    /**
     * The greedy rule of Gebremedhin, Manne and Pothen (2005), algorithm 4.2: two neighbours of a vertex may share a
     * colour only if the vertex has a lower one.
     */
    private void colourSparseRows(int dense) {
        int[] starts = pattern.starts;
        int[] columns = pattern.columns;
        int[] forbiddenFor = new int[colours.length + 1];
        Arrays.fill(forbiddenFor, NONE);
        for (int v = 0; v < colours.length; v++) {
            if (pattern.length(v) == 0 || pattern.length(v) > dense) {
                continue;
            }
            for (int k = starts[v]; k < starts[v + 1]; k++) {
                int w = columns[k];
                if (w == v || pattern.length(w) > dense) {
                    continue;
                }
                if (colours[w] != NONE) {
                    forbiddenFor[colours[w]] = v;
                }
                for (int j = starts[w]; j < starts[w + 1]; j++) {
                    int far = colours[columns[j]];
                    if (far != NONE && (colours[w] == NONE || far < colours[w])) {
                        forbiddenFor[far] = v;
                    }
                }
            }
            int colour = 0;
            while (forbiddenFor[colour] == v) {
                colour++;
            }
            colours[v] = colour;
            count = Math.max(count, colour + 1);
        }
    }

    private void findEntriesAlone() {
        int[] seen = new int[count];
        for (int row = 0; row < colours.length; row++) {
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                seen[colours[pattern.columns[k]]]++;
            }
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                alone[k] = seen[colours[pattern.columns[k]]] == 1;
            }
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                seen[colours[pattern.columns[k]]] = 0;
            }
        }
    }

    /** Returns the number of products that {@link #read} takes. */
    public int colours() {
        return count;
    }

    /** Fills {@code values}, one for each entry of the pattern. {@code times} overwrites its second argument. */
    public void read(BiConsumer<double[], double[]> times, double[] values) {
        int n = colours.length;
        double[] seed = new double[n];
        double[] product = new double[n];
        for (int colour = 0; colour < count; colour++) {
            for (int i = 0; i < n; i++) {
                seed[i] = colours[i] == colour ? 1 : 0;
            }
            times.accept(seed, product);
            for (int column = 0; column < n; column++) {
                if (colours[column] == colour) {
                    for (int k = pattern.starts[column]; k < pattern.starts[column + 1]; k++) {
                        values[k] = product[pattern.columns[k]];
                    }
                }
            }
        }
        // Entry (i, j) now holds row j of the product for i's colour. It is right if (j, i) is alone in that row.
        int[] next = pattern.starts.clone();
        for (int row = 0; row < n; row++) {
            for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                int mirror = next[pattern.columns[k]]++;
                if (alone[mirror]) {
                    values[mirror] = values[k];
                }
            }
        }
    }
}
