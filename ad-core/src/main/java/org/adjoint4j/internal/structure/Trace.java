package org.adjoint4j.internal.structure;

import java.util.Arrays;
import org.adjoint4j.internal.Rules;

/**
 * The graph of one evaluation. Node 0 stands for every constant, nodes 1 to n are the variables, and each later node is
 * an operation on one or two earlier ones. A linear operation keeps its factor here. The partial derivatives of any
 * other are in the {@link Recorder}'s slopes, at the node's slot.
 */
final class Trace {
    static final byte SUM = 0;
    static final byte DIFFERENCE = 1;
    static final byte SCALED = 2;
    /** Linear between kinks, as abs and max are. */
    static final byte KINKED = 3;

    static final byte PRODUCT = 4;
    static final byte QUOTIENT = 5;
    /** Any other function. */
    static final byte CURVED = 6;

    private final int inputs;
    private final DoubleList factors = new DoubleList();
    private byte[] kinds = {};
    /** For each operation its two operands and its slot. */
    private int[] words = {};

    private int operations;
    private long[] hashes = {};

    Trace(int inputs) {
        this.inputs = inputs;
    }

    void clear() {
        operations = 0;
        factors.clear();
    }

    int add(byte kind, int a, int b, int slot) {
        int at = operations++;
        if (at == kinds.length) {
            grow();
        }
        kinds[at] = kind;
        words[3 * at] = a;
        words[3 * at + 1] = b;
        words[3 * at + 2] = slot;
        return inputs + 1 + at;
    }

    int addScaled(int a, double factor) {
        factors.add(factor);
        return add(SCALED, a, 0, factors.size() - 1);
    }

    private void grow() {
        // A function has a few operations for each input, so the first copies are skipped.
        int capacity = Math.max(IntList.grown(kinds.length), 4 * Math.min(inputs, 1 << 22));
        kinds = Arrays.copyOf(kinds, capacity);
        words = Arrays.copyOf(words, 3 * capacity);
    }

    int inputs() {
        return inputs;
    }

    int operations() {
        return operations;
    }

    int nodes() {
        return inputs + 1 + operations;
    }

    byte kind(int node) {
        return kinds[node - inputs - 1];
    }

    boolean isLinear(int node) {
        return kind(node) <= SCALED;
    }

    int first(int node) {
        return words[3 * (node - inputs - 1)];
    }

    /** Returns 0 for an operation on one operand. */
    int second(int node) {
        return words[3 * (node - inputs - 1) + 1];
    }

    int slot(int node) {
        return words[3 * (node - inputs - 1) + 2];
    }

    double firstFactor(int linear) {
        return kind(linear) == SCALED ? factors.get(slot(linear)) : 1;
    }

    double secondFactor(int linear) {
        return kind(linear) == DIFFERENCE ? -1 : 1;
    }

    /** Returns what a recorder without a trace gives as the name of this node. */
    long fingerprint(int output) {
        if (hashes.length < nodes()) {
            hashes = new long[nodes()];
            for (int node = 1; node <= inputs; node++) {
                hashes[node] = node;
            }
        }
        for (int node = inputs + 1; node <= output; node++) {
            long a = hashes[first(node)];
            hashes[node] = kind(node) == SCALED
                    ? Recorder.hashScaled(a, firstFactor(node))
                    : Recorder.hash(kind(node), a, hashes[second(node)], slot(node));
        }
        return hashes[output];
    }

    /** Gives back the memory that {@link #fingerprint} keeps for its next call. */
    void dropHashes() {
        hashes = new long[0];
    }

    /** A plain reverse sweep. */
    void gradient(int output, double[] slopes, double[] gradient) {
        double[] adjoints = new double[nodes()];
        adjoints[output] = 1;
        for (int node = output; node > inputs; node--) {
            boolean linear = isLinear(node);
            adjoints[first(node)] += Rules.times(adjoints[node], linear ? firstFactor(node) : slopes[slot(node)]);
            if (second(node) != 0) {
                adjoints[second(node)] +=
                        Rules.times(adjoints[node], linear ? secondFactor(node) : slopes[slot(node) + 1]);
            }
        }
        System.arraycopy(adjoints, 1, gradient, 0, inputs);
    }
}
