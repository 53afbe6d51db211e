package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Solves points-to constraints by inclusion (Andersen 1994), and keeps the dependences between nodes. */
final class Graph {
    private int steps;
    private final Unread unread;
    private final Deque<Runnable> work = new ArrayDeque<>();

    /** The nodes with places that they have not passed on yet. Each passes on many at once. */
    private final Deque<Node> changed = new ArrayDeque<>();

    Graph(Unread unread) {
        this.unread = unread;
    }

    void add(Node node, Place place) {
        if (!node.placeIds.get(place.id)) {
            step();
            node.placeIds.set(place.id);
            node.places.add(place);
            if (!node.queued) {
                node.queued = true;
                changed.add(node);
            }
        }
    }

    /** Tells the watcher once of each place that the node points to, now or later. */
    void watch(Node node, Consumer<Place> watcher) {
        step();
        node.watchers.add(watcher);
        int known = node.announced;
        if (known > 0) {
            work.add(() -> tell(node, 0, known, watcher));
        }
    }

    private static void tell(Node node, int from, int to, Consumer<Place> watcher) {
        for (int i = from; i < to; i++) {
            watcher.accept(node.places.get(i));
        }
    }

    void later(Runnable task) {
        work.add(task);
    }

    void copy(Node from, Node to) {
        flow(from, to);
        from.copies.add(to);
        for (int i = 0; i < from.announced; i++) {
            add(to, from.places.get(i));
        }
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
        step();
        from.flowsTo.add(to);
        to.flowsFrom.add(from);
    }

    void inform(Node from, Node to) {
        from.informs.add(to);
    }

    private void step() {
        unread.checkSteps(++steps);
    }

    void solve() {
        while (!work.isEmpty() || !changed.isEmpty()) {
            if (work.isEmpty()) {
                announce(changed.remove());
            } else {
                work.remove().run();
            }
        }
    }

    private void announce(Node node) {
        int from = node.announced;
        int to = node.places.size();
        node.announced = to;
        node.queued = false;
        for (Node copy : node.copies) {
            for (int i = from; i < to; i++) {
                add(copy, node.places.get(i));
            }
        }
        for (int i = 0, watchers = node.watchers.size(); i < watchers; i++) {
            tell(node, from, to, node.watchers.get(i));
        }
    }

    /** All that repeated steps lead to from the start, with the start. */
    static <T> Set<T> reach(Collection<T> start, Function<T, Collection<T>> step) {
        Set<T> reached = new HashSet<>();
        extend(reached, start, step);
        return reached;
    }

    /** Adds that to a set which such steps do not leave. */
    static <T> void extend(Set<T> reached, Collection<T> start, Function<T, Collection<T>> step) {
        Deque<T> open = new ArrayDeque<>(start);
        while (!open.isEmpty()) {
            T next = open.pop();
            if (reached.add(next)) {
                open.addAll(step.apply(next));
            }
        }
    }
}
