package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.Set;

/**
 * Finds the caches: active cells that outlast an evaluation, and whose refresh depends on what an earlier one left
 * behind. A number in one may be stale, and then has no derivative.
 */
final class Caches {
    private final BitSet cells;
    private final Set<Node> feeding;

    Caches(PointsTo pointsTo, ActiveValues active) {
        Set<Node> remembered = Graph.reach(pointsTo.lasting, Node::dependents);
        Set<Node> decided = Graph.reach(
                pointsTo.conditions.stream().filter(remembered::contains).toList(), Node::dependents);
        cells = pointsTo.cellsWhere(cell -> cell.external && active.contains(cell) && decided.contains(cell.node));
        feeding = Graph.reach(pointsTo.nodesOf(cells), node -> node.flowsFrom);
    }

    boolean exist() {
        return !cells.isEmpty();
    }

    boolean contains(Cell cell) {
        return cells.get(cell.id);
    }

    boolean areReadBy(Effects at) {
        return at.reads.intersects(cells);
    }

    /** Whether the node's derivative reaches a cache. */
    boolean areFedBy(Node node) {
        return feeding.contains(node);
    }
}
