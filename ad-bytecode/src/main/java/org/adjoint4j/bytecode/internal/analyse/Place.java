package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.jspecify.annotations.Nullable;

/** A set of objects that the analysis does not tell apart. */
final class Place {
    /** Where the objects come from. */
    enum Kind {
        /** One allocation in code that was read. The class is exact, unless it is that of a copied array. */
        SITE,
        /** What was on the heap before the call, at one path. */
        EXTERNAL,
        /** What a call that was not read returned. */
        LIBRARY,
        /** What reflection or unreadable code returned, which may be any object at all. */
        UNKNOWN,
        /** What such code may have put in a field or an array. It is there to show a dependence, and runs no code. */
        PLANTED
    }

    final int id;
    final Kind kind;
    /** The class of the objects, or a supertype of it. */
    final Class<?> type;

    final Map<Object, Cell> cells = new LinkedHashMap<>();
    final List<Consumer<Cell>> cellWatchers = new ArrayList<>(0);

    @Nullable
    Path path;
    /** What the contents of a library's result were computed from. */
    @Nullable
    Node source;
    /** The operation that allocates the objects. */
    @Nullable
    Effects allocator;

    /** For a view or an iterator: the collection of a user's class that is behind it. */
    @Nullable
    Place backing;

    boolean leadsToActive;
    /** For an array of references: whether a parallel array holds the shadows of its elements. */
    boolean paired;

    boolean lookedUp;

    Place(int id, Kind kind, Class<?> type) {
        this.id = id;
        this.kind = kind;
        this.type = type;
    }

    boolean mayBe(Class<?> wanted) {
        if (wanted.isAssignableFrom(type)) {
            return true;
        }
        if (wanted.isArray() || type.isArray()) {
            return type.isArray()
                    ? wanted.isArray() && mayHoldSame(wanted)
                    : isInexact() && type.isAssignableFrom(wanted);
        }
        // A collection stands for its own iterators, views and entries as well.
        if (standsForViews() && JdkTypes.isContainer(wanted) && Members.isJdk(wanted)) {
            return true;
        }
        if (!isInexact() || Modifier.isFinal(type.getModifiers())) {
            return false;
        }
        return type.isAssignableFrom(wanted)
                || wanted.isInterface()
                || (type.isInterface() && !Modifier.isFinal(wanted.getModifiers()));
    }

    boolean standsForViews() {
        return kind != Kind.SITE && JdkTypes.isContainer(type);
    }

    private boolean isInexact() {
        return kind != Kind.SITE;
    }

    private boolean mayHoldSame(Class<?> wanted) {
        return !type.componentType().isPrimitive() && !wanted.componentType().isPrimitive();
    }

    boolean hasActiveCell() {
        return cells.values().stream().anyMatch(Cell::isActive);
    }

    boolean isShadowed() {
        return paired || hasActiveCell();
    }
}
