package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * The cheapest set of values to store, such that all that are needed can be computed from them (Moses and Churavy
 * 2020). It is a minimum cut between the values that cannot be computed again and those that are needed.
 */
final class MinCut {
    private static final int UNBOUNDED = Integer.MAX_VALUE / 2;
    private static final int SOURCE = 0;
    private static final int SINK = 1;

    /** A reference costs more than its bytes: a write barrier, a cast, and an object kept alive. */
    private static final int REFERENCE_COST = 12;

    private static final class Edge {
        final int to;
        final int opposite;
        int capacity;

        Edge(int to, int opposite, int capacity) {
            this.to = to;
            this.opposite = opposite;
            this.capacity = capacity;
        }
    }

    private final List<List<Edge>> edges = new ArrayList<>(List.of(new ArrayList<>(), new ArrayList<>()));
    /** A value is two nodes, joined by an edge that costs its bytes. This is the number of the first. */
    private final Map<Object, Integer> nodes = new LinkedHashMap<>();

    void mustBeStored(Value value) {
        connect(SOURCE, nodeOf(value), UNBOUNDED);
    }

    void needed(Value value) {
        connect(nodeOf(value) + 1, SINK, UNBOUNDED);
    }

    void computedFrom(Value value, Value operand) {
        connect(nodeOf(operand) + 1, nodeOf(value), UNBOUNDED);
    }

    /** Notes that a value, and perhaps others, can be had from one copy in bulk, which is a little cheaper. */
    void heldBy(Value value, Object copy) {
        int node = nodeOf(copy, Double.BYTES - 1);
        connect(SOURCE, node, UNBOUNDED);
        connect(node + 1, nodeOf(value), UNBOUNDED);
    }

    /** Of the cheapest cuts, the one that leaves least to compute again. */
    Set<Value> solve() {
        boolean augmented = true;
        while (augmented) {
            augmented = augment();
        }
        BitSet reachesSink = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(List.of(SINK));
        reachesSink.set(SINK);
        while (!open.isEmpty()) {
            for (Edge back : edges.get(open.pop())) {
                if (!reachesSink.get(back.to) && edges.get(back.to).get(back.opposite).capacity > 0) {
                    reachesSink.set(back.to);
                    open.push(back.to);
                }
            }
        }
        Set<Value> cut = new LinkedHashSet<>();
        nodes.forEach((key, node) -> {
            if (key instanceof Value value && !reachesSink.get(node) && reachesSink.get(node + 1)) {
                cut.add(value);
            }
        });
        return cut;
    }

    /** Pushes flow along as many disjoint paths as one depth-first search finds. */
    private boolean augment() {
        boolean any = false;
        int[] tried = new int[edges.size()];
        BitSet visited = new BitSet();
        visited.set(SOURCE);
        Deque<Edge> path = new ArrayDeque<>();
        for (int at = SOURCE; at != SOURCE || tried[SOURCE] < edges.get(SOURCE).size(); ) {
            if (at == SINK) {
                int flow = path.stream().mapToInt(edge -> edge.capacity).min().orElseThrow();
                for (Edge edge : path) {
                    edge.capacity -= flow;
                    edges.get(edge.to).get(edge.opposite).capacity += flow;
                }
                path.clear();
                any = true;
            } else if (tried[at] == edges.get(at).size()) {
                path.pop();
            } else {
                Edge edge = edges.get(at).get(tried[at]++);
                if (edge.capacity > 0 && !visited.get(edge.to)) {
                    visited.set(edge.to, edge.to != SINK);
                    path.push(edge);
                }
            }
            at = path.isEmpty() ? SOURCE : path.element().to;
        }
        return any;
    }

    private int nodeOf(Value value) {

        return nodeOf(
                value, value.type() == int.class ? Integer.BYTES : value.isReference() ? REFERENCE_COST : Double.BYTES);
    }

    private int nodeOf(Object key, int cost) {
        Integer known = nodes.get(key);
        if (known != null) {
            return known;
        }
        int node = edges.size();
        nodes.put(key, node);
        edges.add(new ArrayList<>());
        edges.add(new ArrayList<>());
        connect(node, node + 1, cost);
        return node;
    }

    private void connect(int from, int to, int capacity) {
        edges.get(from).add(new Edge(to, edges.get(to).size(), capacity));
        edges.get(to).add(new Edge(from, edges.get(from).size() - 1, 0));
    }
}
