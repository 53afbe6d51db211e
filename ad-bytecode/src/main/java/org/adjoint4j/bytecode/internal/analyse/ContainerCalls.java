package org.adjoint4j.bytecode.internal.analyse;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meaning.Trait;

/**
 * The constraints of a call on a collection, a map or a holder of one reference. These run as they are: they keep
 * the identity of what they hold, and so its shadow can be found again.
 */
final class ContainerCalls {
    private final Constraints constraints;
    private final Graph graph;
    private final Heap heap;
    private final Dispatch dispatch;
    private final Effects at;
    private final Callee callee;
    private final Set<Trait> traits;

    /** The containers that the call works on. */
    private final Node containers = new Node();
    /** What they hold. */
    private final Node held = new Node();
    /** What the call is given to put in. */
    private final Node given = new Node();
    /** What the methods of a user's own collection return: its elements, or something that holds them. */
    private final Node returned = new Node();

    ContainerCalls(Constraints constraints, Dispatch dispatch, Effects at, Set<Trait> traits) {
        this.constraints = constraints;
        this.graph = constraints.graph;
        this.heap = constraints.heap;
        this.dispatch = dispatch;
        this.at = at;
        this.callee = at.callee();
        this.traits = traits;
    }

    /** Returns the node for the containers. */
    Node constrain() {
        boolean isStatic = callee.kind() == Callee.Kind.STATIC;
        boolean makes = callee.kind() == Callee.Kind.NEW || (isStatic && !traits.contains(Trait.CHANGES));
        boolean writes = isStatic || !traits.contains(Trait.READS);
        at.repeatable &= traits.contains(Trait.REPEATS);
        if (makes) {
            Class<?> type = JdkTypes.isContainer(callee.resultType()) ? callee.resultType() : Collection.class;
            graph.add(containers, constraints.allocate(at, Place.From.LIBRARY, type));
        } else if (isStatic) {
            graph.copy(constraints.argument(at, 0), containers);
        }
        List<Class<?>> types = callee.argumentTypes();
        for (int i = callee.hasReceiver() ? 1 : 0; i < types.size(); i++) {
            argument(constraints.argument(at, i), types.get(i));
        }
        graph.watch(containers, place -> {
            Cell contents = heap.contents(place);
            constraints.read(at, contents, held);
            if (writes) {
                constraints.write(at, given, contents);
            }
            if (traits.contains(Trait.ADVANCES) && Iterator.class.isAssignableFrom(place.type)) {
                at.writes.set(heap.cell(place, Cell.Pseudo.CURSOR).id);
            }
            if (traits.contains(Trait.ENTRIES) || callee.resultType() == Map.Entry.class) {
                graph.add(contents.node, place); // a map stands for its entries
            }
            callBack(place);
        });
        graph.copy(returned, given);
        graph.copy(returned, held);
        graph.watch(returned, place -> {
            boolean iterates = place.mayBe(Iterable.class) || place.mayBe(Iterator.class);
            if (place.type.isArray() || iterates || place.mayBe(Map.Entry.class)) {
                constraints.read(at, heap.contents(place), returned);
                callBack(place);
            }
        });
        if (!traits.contains(Trait.BLIND)) {
            graph.watch(traits.contains(Trait.SORTS) ? held : given, place -> dispatch.compare(at, place, held));
        }
        if (callee.resultType() != void.class) {
            result(at.result(), callee.resultType());
        }
        return containers;
    }

    /** The JDK's code for a collection of a user's class runs the methods that this class overrides. */
    private void callBack(Place container) {
        Place own = container.backing != null ? container.backing : container;
        if (!own.type.isArray() && (own.from == Place.From.EXTERNAL || !Members.isJdk(own.type))) {
            dispatch.callBack(at, own, held, returned);
        }
    }

    private void argument(Node argument, Class<?> type) {
        if (type == Object.class || type == Comparable.class) {
            graph.copy(argument, given);
            graph.copy(argument, traits.contains(Trait.DEFAULTS) ? held : given);
        } else if (JdkTypes.isCallback(type)) {
            Node arguments = new Node();
            Node results = new Node();
            graph.copy(held, arguments);
            graph.copy(given, arguments);
            graph.copy(results, type == Comparator.class ? new Node() : given);
            graph.watch(argument, place -> dispatch.callBack(at, place, arguments, results));
        } else if (type.isArray() || JdkTypes.isContainer(type)) {
            graph.watch(argument, place -> {
                Cell contents = heap.contents(place);
                constraints.read(at, contents, given);
                if (traits.contains(Trait.DRAINS)) {
                    constraints.write(at, held, contents);
                    graph.add(at.result(), place);
                } else if (traits.contains(Trait.WRAPS)) {
                    at.writes.set(contents.id); // so that no parallel array of shadows is trusted
                    graph.watch(containers, wrapper -> heap.alias(heap.contents(wrapper), contents));
                } else if (traits.contains(Trait.UNPACKS)) {
                    graph.watch(contents.node, entry -> constraints.read(at, heap.contents(entry), given));
                }
                callBack(place);
            });
        } else if (!type.isPrimitive()) {
            // A source of randomness, say, whose state moves on.
            graph.watch(argument, place -> at.writes.set(heap.contents(place).id));
        }
    }

    private void result(Node result, Class<?> type) {
        graph.inform(held, result);
        if (type.isPrimitive()) {
            return;
        }
        if (callee.kind() != Callee.Kind.VIRTUAL && JdkTypes.isContainer(type)) {
            graph.copy(containers, result);
        } else if (JdkTypes.isContainer(type) || traits.contains(Trait.CLONES)) {
            graph.watch(containers, place -> addViews(result, place, type));
            if (type == Iterator.class || type == ListIterator.class) {
                graph.add(result, constraints.allocate(at, Place.From.LIBRARY, type));
            }
        } else if (type == Object.class || type == Comparable.class) {
            graph.copy(held, result);
        } else {
            // An array, a stream, or something else that holds the same.
            Place made = constraints.allocate(at, Place.From.LIBRARY, type);
            constraints.write(at, held, heap.contents(made));
            graph.add(result, made);
        }
    }

    /** A collection of the JDK's stands for its own views. One of a user's class has methods that they do not. */
    private void addViews(Node result, Place container, Class<?> type) {
        if (container.from == Place.From.SITE || container.from == Place.From.EXTERNAL) {
            heap.watchClasses(container, actual -> {
                if (Members.isJdk(actual) || type == Object.class) {
                    graph.add(result, container);
                } else {
                    Place view = constraints.allocate(at, Place.From.LIBRARY, type);
                    view.backing = container;
                    heap.alias(heap.contents(view), heap.contents(container));
                    graph.add(result, view);
                }
            });
        } else {
            graph.add(result, container);
        }
    }
}
