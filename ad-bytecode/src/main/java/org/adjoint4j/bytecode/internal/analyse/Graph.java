package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Solves points-to constraints by inclusion (Andersen 1994), and spreads marks along the dependences. */
final class Graph {
    private final Deque<Runnable> work = new ArrayDeque<>();

    void add(Node node, Place place) {
        if (!node.placeIds.get(place.id)) {
            node.placeIds.set(place.id);
            node.places.add(place);
            work.add(() -> {
                node.announced++;
                List.copyOf(node.watchers).forEach(watcher -> watcher.accept(place));
            });
        }
    }

    /** Tells the watcher once of each place that the node points to, now or later. */
    void watch(Node node, Consumer<Place> watcher) {
        node.watchers.add(watcher);
        for (Place place : node.places.subList(0, node.announced)) {
            work.add(() -> watcher.accept(place));
        }
    }

    void later(Runnable task) {
        work.add(task);
    }

    void copy(Node from, Node to) {
        flow(from, to);
        watch(from, place -> add(to, place));
    }

    /** Copies the references that may be of the given type. */
    void copy(Node from, Node to, Class<?> type) {
        flow(from, to);
        watch(from, place -> {
            if (place.mayBe(type)) {
                add(to, place);
            }
        });
    }

    void flow(Node from, Node to) {
        from.flowsTo.add(to);
        to.flowsFrom.add(from);
    }

    void inform(Node from, Node to) {
        from.informs.add(to);
    }

    void solve() {
        while (!work.isEmpty()) {
            work.remove().run();
        }
    }

    static void spread(Node.Mark mark, Collection<Node> sources) {
        Deque<Node> open = new ArrayDeque<>(sources);
        while (!open.isEmpty()) {
            Node node = open.pop();
            if (node.marks.add(mark)) {
                open.addAll(mark == Node.Mark.USEFUL ? node.flowsFrom : node.flowsTo);
                if (mark != Node.Mark.USEFUL && mark != Node.Mark.VARIED) {
                    open.addAll(node.informs);
                }
            }
        }
    }

    /** All that a node's derivative reaches. */
    static Set<Node> downstream(Node source) {
        Set<Node> seen = new HashSet<>();
        Deque<Node> open = new ArrayDeque<>(List.of(source));
        while (!open.isEmpty()) {
            Node node = open.pop();
            if (seen.add(node)) {
                open.addAll(node.flowsTo);
            }
        }
        return seen;
    }
}
