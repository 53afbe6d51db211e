package org.adjoint4j.bytecode.internal.rules;

import java.lang.ref.Reference;
import java.util.Collections;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.bytecode.internal.link.Members;

/** The kinds of the JDK's types that matter to the analysis. */
public final class JdkTypes {
    private static final List<Class<?>> CONTAINERS = List.of(
            Iterable.class,
            Map.class,
            Map.Entry.class,
            Iterator.class,
            Enumeration.class,
            AtomicReference.class,
            ThreadLocal.class,
            Reference.class,
            Collections.class);

    /** These are iterable, but compute or fetch their elements. */
    private static final List<String> NO_CONTAINERS = List.of(
            "java.nio.*",
            "java.sql.*",
            "java.security.*",
            "sun.*",
            "java.util.Scanner",
            "java.util.StringTokenizer",
            "java.util.ServiceLoader");

    private static final ClassValue<Boolean> IS_CONTAINER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return CONTAINERS.stream().anyMatch(container -> container.isAssignableFrom(type))
                    && NO_CONTAINERS.stream().noneMatch(word -> TableRow.namesOwner(word, type));
        }
    };

    private JdkTypes() {}

    /** Whether this is a collection, a map, an iterator or a holder of one reference. */
    public static boolean isContainer(Class<?> type) {
        return IS_CONTAINER.get(type);
    }

    /** Whether a container may show the contents of another. */
    public static boolean isView(Class<?> type) {
        String name = type.getName();
        return name.startsWith("java.")
                && name.contains("$")
                && !name.startsWith("java.util.Immutable")
                && !name.startsWith("java.util.Arrays");
    }

    /** Whether a parameter of this type is code for the method to run. */
    public static boolean isCallback(Class<?> type) {
        return type == Comparator.class
                || type == Runnable.class
                || type == Callable.class
                || type.getName().startsWith("java.util.function.");
    }

    /** The class itself if it is the JDK's, and else its nearest superclass that is. */
    public static Class<?> baseOf(Class<?> type) {
        return Members.isJdk(type) || type.getSuperclass() == null ? type : baseOf(type.getSuperclass());
    }

    /** The JDK's types among a type and its supertypes. */
    public static Set<Class<?>> supertypesOf(Class<?> type) {
        Set<Class<?>> found = new LinkedHashSet<>();
        if (Members.isJdk(type) && !type.isHidden()) {
            found.add(type);
        }
        if (type.getSuperclass() != null) {
            found.addAll(supertypesOf(type.getSuperclass()));
        }
        for (Class<?> face : type.getInterfaces()) {
            found.addAll(supertypesOf(face));
        }
        return found;
    }
}
