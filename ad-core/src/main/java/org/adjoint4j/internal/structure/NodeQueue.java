package org.adjoint4j.internal.structure;

import java.util.Arrays;

/** A heap of nodes with factors, the latest node first: the order in which a part of a trace is swept backwards. */
final class NodeQueue {
    private int[] nodes = new int[16];
    private double[] factors = new double[16];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    void add(int node, double factor) {
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
            factors = Arrays.copyOf(factors, 2 * size);
        }
        int at = size++;
        for (int parent = (at - 1) >> 1; at > 0 && nodes[parent] < node; at = parent, parent = (at - 1) >> 1) {
            nodes[at] = nodes[parent];
            factors[at] = factors[parent];
        }
        nodes[at] = node;
        factors[at] = factor;
    }

    int latest() {
        return nodes[0];
    }

    /** Removes the latest node, however often it was added, and returns the sum of its factors. */
    double remove() {
        int node = nodes[0];
        double sum = 0;
        while (size > 0 && nodes[0] == node) {
            sum += factors[0];
            size--;
            int at = 0;
            for (int child = 1; child < size; at = child, child = 2 * at + 1) {
                child += child + 1 < size && nodes[child + 1] > nodes[child] ? 1 : 0;
                if (nodes[child] <= nodes[size]) {
                    break;
                }
                nodes[at] = nodes[child];
                factors[at] = factors[child];
            }
            nodes[at] = nodes[size];
            factors[at] = factors[size];
        }
        return sum;
    }
}
