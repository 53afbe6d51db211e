package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.link.ClassVersions;
import org.adjoint4j.bytecode.internal.link.Lambdas;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meanings;

/** The places and cells of one analysis, and their ties to the objects that exist before the call. */
final class Heap {
    final List<Place> places = new ArrayList<>();
    final List<Cell> cells = new ArrayList<>();
    final Set<HeapWalk.Link> links = new LinkedHashSet<>();
    /** Files, properties and all else that the JDK keeps outside any object in view. */
    final Cell world;

    private final Graph graph;
    private final Facts facts;
    private final Map<Path, Place> externals = new LinkedHashMap<>();
    private final Map<Field, Cell> sharedFields = new HashMap<>();
    private final Map<Path, List<Consumer<Class<?>>>> classWatchers = new LinkedHashMap<>();
    private final List<Consumer<Cell>> externalWatchers = new ArrayList<>();

    Heap(Graph graph, Facts facts) {
        this.graph = graph;
        this.facts = facts;
        world = newCell(Cell.Pseudo.CONTENTS, true);
    }

    Place place(Place.From from, Class<?> type) {
        places.add(new Place(places.size(), from, type));
        return places.get(places.size() - 1);
    }

    Place external(Path path, Class<?> type) {
        return externals.computeIfAbsent(path, unseen -> {
            Place place = place(Place.From.EXTERNAL, type);
            place.path = path;
            return place;
        });
    }

    Cell contents(Place place) {
        return cell(place, Cell.Pseudo.CONTENTS);
    }

    Cell cell(Place place, Object key) {
        if (key instanceof Field field && holdsContents(field)) {
            return contents(place);
        }
        Cell cell = place.cells.get(key);
        if (cell != null) {
            return cell;
        }
        boolean external = place.from == Place.From.EXTERNAL || place.from == Place.From.UNKNOWN;
        Cell made = external && key instanceof Field field && !Modifier.isFinal(field.getModifiers())
                ? shared(field)
                : newCell(key, external);
        place.cells.put(key, made);
        Class<?> held = key instanceof Field field
                ? field.getType()
                : place.type.isArray() ? place.type.componentType() : Object.class;
        made.floating |= Types.isFloating(held);
        if (place.path != null && !held.isPrimitive()) {
            Path next = place.path.then(key);
            links.add(new HeapWalk.Link(place.path, next));
            holdInitially(made, next, held);
        } else if (place.source != null && (place.from != Place.From.LIBRARY || !isOfUsers(key))) {
            graph.flow(place.source, made.node);
            if (place.from == Place.From.UNKNOWN) {
                graph.flow(made.node, place.source);
            }
            if (!held.isPrimitive()) {
                graph.add(made.node, held == Object.class && place.type == Object.class ? place : inner(place, held));
                if (key instanceof Field) {
                    graph.copy(contents(place).node, made.node);
                }
            }
        }
        List.copyOf(place.cellWatchers).forEach(watcher -> graph.later(() -> watcher.accept(made)));
        return made;
    }

    /** Whether a field of the JDK's is where a container keeps what it is given. */
    private static boolean holdsContents(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return Members.isJdk(owner)
                && JdkTypes.isContainer(owner)
                && !field.getType().isPrimitive()
                && !Meanings.isRead(owner, "<init>");
    }

    /** The JDK makes no object of the user's; one that it passes on has its own place. */
    private static boolean isOfUsers(Object key) {
        return key instanceof Field field && !Members.isJdk(field.getDeclaringClass());
    }

    /** What a library's result holds. Its type is kept only for arrays, so that the nesting ends. */
    private Place inner(Place outer, Class<?> type) {
        if (outer.type == Object.class) {
            return outer;
        }
        Place inner = place(outer.from, outer.type.isArray() ? type : Object.class);
        inner.source = outer.source;
        return inner;
    }

    /** The one cell of a static field, or of a mutable field in all the objects that exist before the call. */
    Cell shared(Field field) {
        Cell cell = sharedFields.get(field);
        if (cell == null) {
            cell = newCell(field, true);
            cell.floating = Types.isFloating(field.getType());
            sharedFields.put(field, cell);
            if (!field.getType().isPrimitive()) {
                holdInitially(cell, new Path(null, field), field.getType());
            }
        }
        return cell;
    }

    private void holdInitially(Cell cell, Path path, Class<?> type) {
        cell.initial = external(path, type);
        graph.add(cell.node, cell.initial);
    }

    private Cell newCell(Object key, boolean external) {
        Cell cell = new Cell(cells.size(), key, external);
        cells.add(cell);
        if (external) {
            externalWatchers.forEach(watcher -> graph.later(() -> watcher.accept(cell)));
        }
        return cell;
    }

    void alias(Cell a, Cell b) {
        if (a != b && !a.aliases.contains(b)) {
            a.aliases.add(b);
            b.aliases.add(a);
            graph.copy(a.node, b.node);
            graph.copy(b.node, a.node);
        }
    }

    /** Adds to a set of cells all their other names. */
    void addAliases(BitSet set) {
        Deque<Cell> open = new ArrayDeque<>();
        set.stream().forEach(id -> open.addAll(cells.get(id).aliases));
        while (!open.isEmpty()) {
            Cell cell = open.pop();
            if (!set.get(cell.id)) {
                set.set(cell.id);
                open.addAll(cell.aliases);
            }
        }
    }

    void watchCells(Place place, Consumer<Cell> watcher) {
        place.cellWatchers.add(watcher);
        place.cells.values().forEach(cell -> graph.later(() -> watcher.accept(cell)));
    }

    void watchExternalCells(Consumer<Cell> watcher) {
        externalWatchers.add(watcher);
        cells.stream().filter(cell -> cell.external).forEach(cell -> graph.later(() -> watcher.accept(cell)));
    }

    /** Tells the watcher of each class that the place's objects have. A library's result has its declared type. */
    void watchClasses(Place place, Consumer<Class<?>> watcher) {
        if (place.path == null || (Modifier.isFinal(place.type.getModifiers()) && !place.type.isHidden())) {
            watcher.accept(place.type);
            return;
        }
        classWatchers.computeIfAbsent(place.path, unseen -> new ArrayList<>()).add(watcher);
        List.copyOf(facts.classesAt(place.path)).forEach(watcher);
    }

    /** Whether the walk cannot see the objects of a place, because an iterator holds them. */
    boolean isHidden(Place place) {
        for (Path at = place.path; at != null; at = at.parent()) {
            Place holder = at.step() == Cell.Pseudo.CONTENTS ? externals.get(at.parent()) : null;
            if (holder != null && Iterator.class.isAssignableFrom(holder.type)) {
                return true;
            }
        }
        return false;
    }

    Guard guard(List<Effects> operations, ClassVersions code) {
        BitSet touched = new BitSet();
        BitSet written = new BitSet();
        for (Effects at : operations) {
            touched.or(at.reads);
            written.or(at.writes);
        }
        touched.or(written);
        return new Guard(links, List.copyOf(classWatchers.keySet()), pathsTo(written), pathsTo(touched), facts, code);
    }

    /** The external arrays and collections whose contents are among the cells. */
    private List<Path> pathsTo(BitSet cellIds) {
        return externals.values().stream()
                .filter(place -> place.hasCell(cell -> cell.key == Cell.Pseudo.CONTENTS && cellIds.get(cell.id)))
                .map(place -> Objects.requireNonNull(place.path))
                .toList();
    }

    /** Takes in what the guard does not know yet of the function's heap, and returns whether there was any. */
    boolean learn(Guard guard, Object function) {
        boolean[] learnt = {false};
        BiConsumer<Path, Object> learnClass = (path, object) -> {
            Class<?> type = object.getClass();
            if (facts.classesAt(path).add(type)) {
                learnt[0] = true;
                Lambdas.learn(object);
                List.copyOf(classWatchers.getOrDefault(path, List.of())).forEach(watcher -> watcher.accept(type));
            }
        };
        guard.survey(function, learnClass, pair -> learnt[0] |= facts.aliases.add(pair));
        for (List<Path> pair : facts.aliases) {
            Place a = externals.get(pair.get(0));
            Place b = externals.get(pair.get(1));
            if (a != null && b != null && !contents(a).aliases.contains(contents(b))) {
                alias(contents(a), contents(b));
                learnt[0] = true;
            }
        }
        return learnt[0];
    }

    /**
     * An object that one evaluation leaves on the heap is an external one in the next, with what it then held. Returns
     * the external cells that are filled in this way.
     */
    BitSet publish() {
        BitSet published = new BitSet();
        Set<List<Place>> seen = new HashSet<>();
        Deque<List<Place>> open = new ArrayDeque<>();
        BiConsumer<Cell, Cell> leave = (written, outside) -> written.node.places.forEach(place -> {
            if (place.from != Place.From.EXTERNAL
                    && outside.initial != null
                    && seen.add(List.of(place, outside.initial))) {
                open.add(List.of(place, outside.initial));
            }
        });
        cells.forEach(cell -> leave.accept(cell, cell));
        while (!open.isEmpty()) {
            List<Place> pair = open.remove();
            pair.get(0).cells.forEach((key, cell) -> {
                Cell outside = pair.get(1).cells.get(key);
                if (outside != null) {
                    graph.flow(cell.node, outside.node);
                    published.set(outside.id);
                    leave.accept(cell, outside);
                }
            });
        }
        return published;
    }
}
