package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Activity analysis. What is varied depends differentiably on the inputs; it is active if the result depends on it. */
final class ActiveValues {
    private final Set<Node> varied;
    private final Set<Node> active;
    private final BitSet cells;

    ActiveValues(PointsTo pointsTo) {
        varied = Graph.reach(pointsTo.inputs, node -> node.flowsTo);
        active = Graph.reach(pointsTo.outputs, node -> node.flowsFrom);
        active.retainAll(varied);
        cells = pointsTo.cellsWhere(cell -> cell.floating && active.contains(cell.node));
    }

    boolean contains(Node node) {
        return active.contains(node);
    }

    boolean contains(Context in, Value value) {
        return value.isFloating() && contains(in.node(value));
    }

    boolean containsAny(Context in, List<Value> values) {
        return values.stream().anyMatch(value -> contains(in, value));
    }

    boolean contains(Cell cell) {
        return cells.get(cell.id);
    }

    boolean intersects(BitSet cellIds) {
        return cells.intersects(cellIds);
    }

    BitSet cells() {
        return (BitSet) cells.clone();
    }

    boolean isOrHoldsVaried(Node node) {
        return node.isOrHolds(varied);
    }
}
