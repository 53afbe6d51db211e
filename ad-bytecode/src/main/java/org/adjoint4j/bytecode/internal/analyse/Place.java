package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.jspecify.annotations.Nullable;

/** An abstract object: a set of objects that the analysis does not tell apart. */
final class Place {
    /** Where the objects come from. */
    enum From {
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
    final From from;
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

    Place(int id, From from, Class<?> type) {
        this.id = id;
        this.from = from;
        this.type = type;
    }

    boolean mayBe(Class<?> wanted) {
        if (wanted.isAssignableFrom(type)) {
            return true;
        }
        if (type.isArray()) {
            return Object[].class.isAssignableFrom(type) && Object[].class.isAssignableFrom(wanted);
        }
        if (from == From.SITE || wanted.isArray()) {
            return from != From.SITE && type.isAssignableFrom(wanted);
        }
        // A collection stands for its own iterators, views and entries as well.
        if (JdkTypes.isContainer(type) && JdkTypes.isContainer(wanted) && Members.isJdk(wanted)) {
            return true;
        }
        if (Modifier.isFinal(type.getModifiers())) {
            return false;
        }
        return type.isAssignableFrom(wanted)
                || wanted.isInterface()
                || (type.isInterface() && !Modifier.isFinal(wanted.getModifiers()));
    }

    boolean hasCell(Predicate<Cell> test) {
        return cells.values().stream().anyMatch(test);
    }
}
