package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;

/** What is known about the JDK, and about logging libraries, without reading them. */
final class Library {
    static final String WAYS_OUT = "give the method that holds this line a @Derivative rule, "
            + "or pass Ad.constant(...) to hold the value fixed";

    /** What a method may do with the objects that it is given. */
    enum Behaviour {
        /** Computes its result, and writes nothing. */
        VALUE,
        /** Keeps and returns references, without looking at the numbers behind them. */
        CONTAINER,
        /** Reports its arguments to the outside, and never brings them back. */
        SINK,
        /** Reads and writes the state of its receiver. */
        STATEFUL,
        /** Also reads and writes state that other objects share. */
        WORLDLY,
        /** Anything. */
        UNKNOWN
    }

    private static final List<String> LOGGERS = List.of(
            "java.util.logging.",
            "java.lang.System$Logger",
            "org.slf4j.",
            "ch.qos.logback.",
            "org.apache.logging.",
            "org.apache.log4j.",
            "org.apache.commons.logging.");
    private static final List<String> REFLECTIVE = List.of(
            "java.lang.reflect.",
            "java.lang.invoke.",
            "java.lang.foreign.",
            "java.io.Object",
            "java.beans.",
            "sun.",
            "jdk.");
    private static final List<String> SELF_CONTAINED = List.of(
            "java.util.",
            "java.text.",
            "java.lang.String",
            "java.lang.AbstractStringBuilder",
            "java.security.",
            "jdk.random.",
            "jdk.internal.random.");
    private static final Set<Class<?>> VALUES = Set.of(
            Object.class,
            String.class,
            CharSequence.class,
            Comparable.class,
            Number.class,
            Double.class,
            Float.class,
            Long.class,
            Integer.class,
            Short.class,
            Byte.class,
            Character.class,
            Boolean.class,
            Math.class,
            StrictMath.class,
            Class.class,
            Objects.class,
            Arrays.class,
            Locale.class);
    private static final List<Class<?>> CONTAINERS = List.of(
            Iterable.class,
            Map.class,
            Map.Entry.class,
            Iterator.class,
            Enumeration.class,
            AtomicReference.class,
            ThreadLocal.class,
            java.lang.ref.Reference.class,
            Collections.class);
    private static final Map<Class<?>, String> READ_METHODS = Map.of(
            Double.class, "isNaN|isInfinite|isFinite|sum|max|min|\\w+Value",
            Float.class, "isNaN|isInfinite|isFinite|sum|max|min|\\w+Value",
            Math.class, "clamp",
            StrictMath.class, "clamp",
            Arrays.class, "fill|setAll",
            Objects.class, "requireNonNull\\w*|isNull|nonNull",
            Comparator.class, "comparing\\w*|thenComparing\\w*|lambda\\$.*");
    private static final ClassValue<Boolean> IS_CONTAINER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return CONTAINERS.stream().anyMatch(container -> container.isAssignableFrom(type))
                    && !type.getName().startsWith("java.nio.")
                    && !type.getName().startsWith("sun.");
        }
    };

    private Library() {}

    /** Whether the method's bytecode is lifted. */
    static boolean isRead(Class<?> owner, String method) {
        if (!Members.isJdk(owner)) {
            return !startsWithAny(owner, LOGGERS);
        }
        String name = owner.getName();
        return name.startsWith("java.util.function.")
                || name.matches("java\\.util\\.(Optional\\w*|DoubleSummaryStatistics)")
                || method.matches(READ_METHODS.getOrDefault(owner, ""));
    }

    static Behaviour of(Callee callee, Class<?> owner) {
        String name = callee.name();
        if (callee.kind() == Callee.Kind.DYNAMIC) {
            return Members.isJdk(owner) ? Behaviour.VALUE : Behaviour.UNKNOWN;
        }
        if (startsWithAny(owner, LOGGERS) || (owner == System.class && name.matches("getLogger|gc"))) {
            return Behaviour.SINK;
        }
        if (name.matches("toString|hashCode|equals|getClass") && !startsWithAny(owner, List.of("java.io."))) {
            return Behaviour.VALUE;
        }
        if (isContainer(owner) || (owner == Arrays.class && name.equals("asList"))) {
            return Behaviour.CONTAINER;
        }
        if (name.matches("random|nanoTime|currentTimeMillis|now|sleep|currentThread|isInterrupted|wait|notify(All)?")) {
            return Behaviour.SINK;
        }
        if (VALUES.contains(owner)
                || owner.isArray()
                || Enum.class.isAssignableFrom(owner)
                || Throwable.class.isAssignableFrom(owner)
                || startsWithAny(owner, List.of("java.math.", "java.time."))) {
            return name.matches("newInstance|clone")
                    ? Behaviour.UNKNOWN
                    : name.startsWith("print") ? Behaviour.SINK : Behaviour.VALUE;
        }
        if (startsWithAny(owner, SELF_CONTAINED)) {
            return owner.getName()
                            .matches("java\\.util\\.(prefs\\..*|concurrent\\.[A-Z].*|Scanner|Formatter|ServiceLoader)")
                    ? Behaviour.WORLDLY
                    : Behaviour.STATEFUL;
        }
        return startsWithAny(owner, REFLECTIVE) ? Behaviour.UNKNOWN : Behaviour.WORLDLY;
    }

    /** Whether a method writes into an array that it is given. */
    static boolean fillsArrays(Callee callee) {
        return callee.name().matches("(get|read|next|sort|parallel|fill|set|copy|toChars).*")
                && !(callee.owner() == Arrays.class && callee.name().startsWith("copy"));
    }

    /** Whether a method's int says only which of two things is larger, or which case applies. */
    static boolean onlyDecides(Callee callee) {
        return callee.resultType() == boolean.class
                || callee.resultType() == Class.class
                || callee.name().matches("compare.*|mismatch|binarySearch|typeSwitch|enumSwitch|signum|size");
    }

    static boolean isContainer(Class<?> type) {
        return IS_CONTAINER.get(type);
    }

    /** Whether the JDK's own code can list an object's contents, with no effect and no code of the user's. */
    static boolean keepsItsOwnContents(Class<?> type) {
        Class<?> base = type;
        while (base != null && !Members.isJdk(base)) {
            base = base.getSuperclass();
        }
        return base != null && isContainer(base) && !Modifier.isAbstract(base.getModifiers());
    }

    static boolean hidesItsContents(Class<?> type) {
        return ThreadLocal.class.isAssignableFrom(type)
                || java.lang.ref.Reference.class.isAssignableFrom(type)
                || Iterator.class.isAssignableFrom(type);
    }

    static boolean isView(Class<?> type) {
        String name = type.getName();
        return name.startsWith("java.") && name.contains("$") && !name.matches("java\\.util\\.(Immutable|Arrays).*");
    }

    /** Whether a parameter of this type is code for the method to run. */
    static boolean isCallback(Class<?> type) {
        return type == Comparator.class
                || type == Runnable.class
                || type == java.util.concurrent.Callable.class
                || type.getName().startsWith("java.util.function.");
    }

    private static boolean startsWithAny(Class<?> type, List<String> prefixes) {
        return prefixes.stream().anyMatch(type.getName()::startsWith);
    }
}
