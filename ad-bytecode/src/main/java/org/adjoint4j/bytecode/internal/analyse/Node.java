package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A value or a memory cell, as the analysis sees it: what it may point to, and what depends on it. */
final class Node {
    final List<Place> places = new ArrayList<>(0);
    final BitSet placeIds = new BitSet(0);
    final List<Consumer<Place>> watchers = new ArrayList<>(0);
    /** How many of the places the watchers have been told of. */
    int announced;

    boolean queued;

    /** The nodes that point to all that this one does. */
    final List<Node> copies = new ArrayList<>(0);

    final List<Node> flowsTo = new ArrayList<>(0);
    final List<Node> flowsFrom = new ArrayList<>(0);
    /** Dependences that carry no derivative, as through a comparison or an index. */
    final List<Node> informs = new ArrayList<>(0);

    /** What depends on this in any way. */
    List<Node> dependents() {
        List<Node> all = new ArrayList<>(flowsTo);
        all.addAll(informs);
        return all;
    }

    /** Whether this is one of the nodes, or points to an object with a cell that is. */
    boolean isOrHolds(Set<Node> nodes) {
        return nodes.contains(this)
                || places.stream().anyMatch(place -> place.hasCell(cell -> nodes.contains(cell.node)));
    }
}
