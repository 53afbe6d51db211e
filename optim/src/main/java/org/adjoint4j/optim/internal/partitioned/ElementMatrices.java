package org.adjoint4j.optim.internal.partitioned;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.HeapLimit;

/** A quasi-Newton matrix for each element, in its internal variables: Griewank and Toint (1982). */
final class ElementMatrices {
    /** An element with more internal variables keeps a few pairs in place of a matrix, whose cost is their square. */
    static final int LARGEST_DENSE = 100;

    /** A change below this share of what it was computed from, 64 rounding units, is rounding. */
    private static final double ROUNDING = 0x1p-46;

    final Partition partition;

    /** The dense matrices, row by row, each from its offset up to the next element's. */
    final double[] entries;

    final int[] offsets;

    /** The matrices that are kept up beside those in use. */
    private final double[] spares;

    /** For each position one of its form's variables, whose size tells how coarsely the form is rounded. */
    private final int[] anchors;

    private final DenseUpdate update;
    private final int largestDense;
    private final Map<Integer, LimitedMemoryElement> large = new HashMap<>();
    private final byte[] states;
    private final double[] s;
    private final double[] y;
    private final double[] bs;

    ElementMatrices(Partition partition, HeapLimit heap) {
        this.partition = partition;
        int limit = LARGEST_DENSE;
        // An entry takes 16 bytes, and all of them may take about a sixth of the heap.
        while (limit > 2 * LimitedMemoryElement.PAIRS && !heap.holds(100.0 * denseEntries(limit))) {
            limit /= 2;
        }
        largestDense = limit;
        offsets = new int[partition.elements() + 1];
        int largest = 0;
        for (int e = 0; e < partition.elements(); e++) {
            int rank = partition.rank(e);
            offsets[e + 1] = Math.addExact(offsets[e], rank <= limit ? rank * rank : 0);
            largest = Math.max(largest, rank);
            if (rank > limit) {
                large.put(e, new LimitedMemoryElement(rank));
            }
        }
        entries = new double[offsets[partition.elements()]];
        states = new byte[partition.elements()];
        anchors = new int[partition.forms.length];
        for (int at = 0; at < anchors.length; at++) {
            anchors[at] = partition.formVariables[partition.formStarts[partition.forms[at]]];
        }
        spares = new double[entries.length];
        update = new DenseUpdate(largest);
        s = update.s;
        y = update.y;
        bs = new double[largest];
    }

    private long denseEntries(int limit) {
        long count = 0;
        for (int e = 0; e < partition.elements(); e++) {
            count += partition.rank(e) <= limit ? partition.rank(e) * partition.rank(e) : 0;
        }
        return count;
    }

    boolean isDense(int element) {
        return partition.rank(element) <= largestDense;
    }

    private LimitedMemoryElement limited(int element) {
        return Objects.requireNonNull(large.get(element));
    }

    /** Takes over the matrices of the elements that an earlier partition also had. Returns whether that is all. */
    boolean inherit(ElementMatrices earlier, int[] matches) {
        boolean all = true;
        for (int e = 0; e < matches.length; e++) {
            int match = matches[e];
            if (match < 0 || isDense(e) != earlier.isDense(match)) {
                all = false;
            } else if (isDense(e)) {
                int length = offsets[e + 1] - offsets[e];
                System.arraycopy(earlier.entries, earlier.offsets[match], entries, offsets[e], length);
                System.arraycopy(earlier.spares, earlier.offsets[match], spares, offsets[e], length);
                states[e] = earlier.states[match];
            } else {
                large.put(e, earlier.limited(match));
            }
        }
        return all;
    }

    void forget() {
        Arrays.fill(entries, 0);
        Arrays.fill(spares, 0);
        Arrays.fill(states, DenseUpdate.UNKNOWN);
        large.replaceAll((element, unused) -> new LimitedMemoryElement(partition.rank(element)));
    }

    /**
     * Updates each matrix from a step, given by form, and the element's gradients at its two ends, which {@code scale}
     * converts to working units. An element whose change is not finite is left alone.
     */
    void learn(double[] x, double[] step, double[] from, double[] to, double scale) {
        int[] starts = partition.starts;
        for (int e = 0; e < states.length; e++) {
            int at = starts[e];
            if (starts[e + 1] - at > 1) {
                learnMatrix(e, x, step, from, to, scale);
            } else if (starts[e + 1] > at) {
                double move = step[partition.forms[at]];
                learnNumber(offsets[e], Math.abs(x[anchors[at]]), move, scale * (to[at] - from[at]), scale * to[at]);
            }
        }
    }

    /** In one variable every secant update gives the same. */
    private void learnNumber(int offset, double position, double move, double change, double slope) {
        double curvature = change / move;
        double noise = ROUNDING * (Math.abs(slope) + Math.abs(curvature) * position);
        if (Math.abs(move) > ROUNDING * position && Math.abs(change - entries[offset] * move) > noise) {
            entries[offset] = curvature;
        }
    }

    private void learnMatrix(int element, double[] x, double[] step, double[] from, double[] to, double scale) {
        int start = partition.starts[element];
        int rank = partition.rank(element);
        double length = 0;
        double position = 0;
        double slope = 0;
        double change = 0;
        for (int k = 0; k < rank; k++) {
            s[k] = step[partition.forms[start + k]];
            y[k] = scale * (to[start + k] - from[start + k]);
            length += Math.abs(s[k]);
            position += Math.abs(x[anchors[start + k]]);
            slope += Math.abs(to[start + k]);
            change += Math.abs(y[k]);
        }
        if (!(length > ROUNDING * position && change < Double.POSITIVE_INFINITY)) {
            return;
        }
        // The updates do not depend on the length of the step, but its powers could underflow.
        double inverse = 1 / length;
        double noise = ROUNDING * (scale * slope + change * inverse * position) * inverse;
        if (rank == 2 && states[element] != DenseUpdate.UNKNOWN) {
            states[element] = update.applyToTwo(states[element], entries, spares, offsets[element], inverse, noise);
            return;
        }
        for (int k = 0; k < rank; k++) {
            s[k] *= inverse;
            y[k] *= inverse;
        }
        if (rank <= largestDense) {
            states[element] = update.apply(states[element], entries, spares, offsets[element], rank, noise);
        } else if (change * inverse > noise) {
            limited(element).learn(s, y);
        }
    }

    /** Adds an element's matrix times its entries of {@code v} to those of {@code product}. Both are by form. */
    void addProduct(int element, double[] v, double[] product) {
        int start = partition.starts[element];
        int rank = partition.rank(element);
        for (int k = 0; k < rank; k++) {
            s[k] = v[partition.forms[start + k]];
        }
        if (rank > largestDense) {
            limited(element).times(s, bs);
        }
        for (int i = 0, at = offsets[element]; i < rank; i++) {
            double sum = rank > largestDense ? bs[i] : 0;
            for (int j = 0; rank <= largestDense && j < rank; j++) {
                sum += entries[at++] * s[j];
            }
            product[partition.forms[start + i]] += sum;
        }
    }

    /** Returns about the k-th diagonal entry of an element's matrix. */
    double diagonal(int element, int k) {
        return isDense(element)
                ? entries[offsets[element] + k * partition.rank(element) + k]
                : limited(element).scale();
    }
}
