package org.adjoint4j.bytecode.internal.analyse;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;

/**
 * The constraints of a call on a collection, a map or a holder of one reference. These run as they are: they keep
 * the identity of what they hold, and so its shadow can be found again.
 */
final class ContainerCalls {
    private static final String READERS =
            "get.*|contains.*|is.*|size|has.*|peek.*|element|first|last|(first|last)(Key|Entry)"
                    + "|(floor|ceiling|lower|higher).*|.*[iI]ndexOf|.*[iI]terator|next.*|previous.*|keySet|values|entrySet|sub.*|head.*"
                    + "|tail.*|descending.*|navigableKeySet|reversed|toArray|forEach.*|stream|parallelStream|comparator|clone";
    private static final String WRAPPERS = "asList|unmodifiable.*|synchronized.*|checked.*|newSetFromMap|asLifoQueue";
    private static final String STATIC_WRITERS =
            "sort|parallelSort|reverse|shuffle|swap|fill|copy|rotate|replaceAll|addAll";

    private static final String SORTERS = "sort|parallelSort|max|min|binarySearch";
    private static final String WITHOUT_COMPARING = "set|of|asList|add(First|Last)|push";

    private final Constraints constraints;
    private final Graph graph;
    private final Heap heap;
    private final Dispatch dispatch;
    private final Effects at;
    private final Callee callee;

    /** The containers that the call works on. */
    final Node containers = new Node();
    /** What they hold. */
    private final Node held = new Node();
    /** What the call is given to put in. */
    private final Node given = new Node();
    /** What the methods of a user's own collection return: its elements, or something that holds them. */
    private final Node returned = new Node();

    ContainerCalls(Constraints constraints, Dispatch dispatch, Effects at, Callee callee) {
        this.constraints = constraints;
        this.graph = constraints.graph;
        this.heap = constraints.heap;
        this.dispatch = dispatch;
        this.at = at;
        this.callee = callee;
    }

    void constrain() {
        String name = callee.name();
        boolean isStatic = callee.kind() == Callee.Kind.STATIC;
        boolean makes = callee.kind() == Callee.Kind.NEW || (isStatic && !name.matches(STATIC_WRITERS));
        boolean writes = isStatic || !name.matches(READERS) || name.startsWith("getAnd");
        at.repeatable &=
                name.matches("size|isEmpty") || (name.equals("get") && List.class.isAssignableFrom(callee.owner()));
        if (makes) {
            Class<?> type = Library.isContainer(callee.resultType()) ? callee.resultType() : Collection.class;
            graph.add(containers, constraints.allocate(at, Place.Kind.LIBRARY, type));
        } else if (isStatic) {
            constraints.copy(at.instance, at.op.arg(0), containers);
        }
        List<Class<?>> types = callee.argumentTypes();
        for (int i = callee.hasReceiver() ? 1 : 0; i < types.size(); i++) {
            argument(constraints.nodeOf(at.instance, at.op.arg(i)), types.get(i));
        }
        graph.watch(containers, place -> {
            Cell contents = heap.contents(place);
            constraints.read(at, contents, held);
            if (writes) {
                constraints.write(at, given, contents);
            }
            if (name.matches("next.*|previous") && Iterator.class.isAssignableFrom(place.type)) {
                at.writes.set(heap.cell(place, Cell.Part.CURSOR).id);
            }
            if (name.equals("entrySet") || callee.resultType() == Map.Entry.class) {
                graph.add(contents.node, place); // a map stands for its entries
            }
            callBack(place);
        });
        graph.copy(returned, given);
        graph.copy(returned, held);
        graph.watch(returned, place -> {
            if (place.type.isArray()
                    || place.mayBe(Iterable.class)
                    || place.mayBe(Iterator.class)
                    || place.mayBe(Map.Entry.class)) {
                constraints.read(at, heap.contents(place), returned);
                callBack(place);
            }
        });
        if (!name.matches(WITHOUT_COMPARING)) {
            graph.watch(name.matches(SORTERS) ? held : given, place -> dispatch.compare(at, place, held));
        }
        if (callee.resultType() != void.class) {
            result(at.instance.node(at.op.result()), callee.resultType());
        }
    }

    /** The JDK's code for a collection of a user's class runs the methods that this class overrides. */
    private void callBack(Place container) {
        Place own = container.backing != null ? container.backing : container;
        if (!own.type.isArray() && (own.kind == Place.Kind.EXTERNAL || !Members.isJdk(own.type))) {
            dispatch.callBack(at, own, held, returned);
        }
    }

    private void argument(Node argument, Class<?> type) {
        String name = callee.name();
        if (type == Object.class || type == Comparable.class) {
            graph.copy(argument, given);
            graph.copy(argument, name.equals("getOrDefault") ? held : given);
        } else if (Library.isCallback(type)) {
            Node arguments = new Node();
            Node results = new Node();
            graph.copy(held, arguments);
            graph.copy(given, arguments);
            graph.copy(results, type == Comparator.class ? new Node() : given);
            graph.watch(argument, place -> dispatch.callBack(at, place, arguments, results));
        } else if (type.isArray() || Library.isContainer(type)) {
            graph.watch(argument, place -> {
                Cell contents = heap.contents(place);
                constraints.read(at, contents, given);
                if (name.matches("toArray|drainTo")) {
                    constraints.write(at, held, contents);
                    graph.add(at.instance.node(at.op.result()), place);
                } else if (name.matches(WRAPPERS)) {
                    at.writes.set(contents.id); // so that no parallel array of shadows is trusted
                    graph.watch(containers, wrapper -> heap.alias(heap.contents(wrapper), contents));
                } else if (name.equals("ofEntries")) {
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
        if (callee.kind() != Callee.Kind.VIRTUAL && Library.isContainer(type)) {
            graph.copy(containers, result);
        } else if (Library.isContainer(type) || callee.name().equals("clone")) {
            graph.watch(containers, place -> addViews(result, place, type));
            if (type == Iterator.class || type == ListIterator.class) {
                graph.add(result, constraints.allocate(at, Place.Kind.LIBRARY, type));
            }
        } else if (type == Object.class || type == Comparable.class) {
            graph.copy(held, result);
        } else {
            // An array, a stream, or something else that holds the same.
            Place made = constraints.allocate(at, Place.Kind.LIBRARY, type);
            constraints.write(at, held, heap.contents(made));
            graph.add(result, made);
        }
    }

    /** A collection of the JDK's stands for its own views. One of a user's class has methods that they do not. */
    private void addViews(Node result, Place container, Class<?> type) {
        if (container.kind == Place.Kind.SITE || container.kind == Place.Kind.EXTERNAL) {
            heap.watchClasses(container, actual -> {
                if (Members.isJdk(actual) || type == Object.class) {
                    graph.add(result, container);
                } else {
                    Place view = constraints.allocate(at, Place.Kind.LIBRARY, type);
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
