package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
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
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;

/** What is known about the JDK, and about logging libraries, without reading them. */
final class Library {
    static final String WAYS_OUT = "give the method that holds this line a @Derivative rule, "
            + "or pass Ad.constant(...) to hold the value fixed";

    static final String OTHER_THREAD =
            "it waits for another thread, which can reach a value that depends on the inputs";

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
        /** Waits for another thread, which may read and write whatever outlasts an evaluation. */
        WAITS,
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
            Double.class,
            "isNaN|isInfinite|isFinite|sum|max|min|\\w+Value",
            Float.class,
            "isNaN|isInfinite|isFinite|sum|max|min|\\w+Value",
            Math.class,
            "clamp",
            StrictMath.class,
            "clamp",
            Integer.class,
            "sum|max|min|\\w+Value",
            Long.class,
            "sum|max|min|\\w+Value",
            Arrays.class,
            "fill|setAll",
            Objects.class,
            "requireNonNull\\w*|isNull|nonNull",
            Comparator.class,
            "comparing\\w*|thenComparing\\w*|lambda\\$.*");
    private static final String READ_CLASSES =
            "java\\.awt\\.geom\\..*|java\\.util\\.(function\\..*|Optional\\w*|DoubleSummaryStatistics"
                    + "|Abstract(Collection|Set|Queue|Map|List(\\$(List)?Itr)?)|stream\\.(Collector|Collectors(\\$.*Box|\\$CollectorImpl)?))";
    private static final String NO_CONTAINERS =
            "(java\\.(nio|sql|security)|sun)\\..*|java\\.util\\.(Scanner|StringTokenizer|ServiceLoader)";
    private static final String DESCRIBES_A_MEMBER =
            "is[A-Z].*|get(Name|Modifiers|Type|ReturnType|DeclaringClass|Parameter(Types|Count))";

    private static final String WAITING =
            "wait|await.*|acquire.*|join|take|put|transfer|exchange|arriveAndAwait.*|park.*|onSpinWait|yield";
    private static final ClassValue<Boolean> IS_CONTAINER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return CONTAINERS.stream().anyMatch(container -> container.isAssignableFrom(type))
                    && !type.getName().matches(NO_CONTAINERS);
        }
    };

    private Library() {}

    static Unsupported unknownReceiver() {
        return new Unsupported(
                "the class of its receiver cannot be known before the call",
                "make the receiver before the call, and keep it in a field, an array or a collection");
    }

    /** Whether the method's bytecode is lifted. */
    static boolean isRead(Class<?> owner, String method) {
        if (!Members.isJdk(owner)) {
            return !startsWithAny(owner, LOGGERS)
                    && !differentiates(owner, method)
                    && !Members.isKotlinCheck(owner, method);
        }
        return owner.getName().matches(READ_CLASSES) || method.matches(READ_METHODS.getOrDefault(owner, ""));
    }

    /** Whether a method is this library's own way into the generator or a solver. */
    static boolean differentiates(Class<?> owner, String method) {
        return owner.getName().matches("org\\.adjoint4j\\.(bytecode\\.(Adjoint|Jacobian)|optim\\.(Optim|Minimizer))")
                && !method.equals("value");
    }

    static Behaviour of(Callee callee, Class<?> owner) {
        String name = callee.name();
        if (Members.isKotlinCheck(owner, name)) {
            return Behaviour.VALUE;
        }
        if (differentiates(owner, name)) {
            return Behaviour.UNKNOWN;
        }
        if (callee.kind() == Callee.Kind.DYNAMIC) {
            return Members.isJdk(owner) ? Behaviour.VALUE : Behaviour.UNKNOWN;
        }
        if (startsWithAny(owner, LOGGERS) || (owner == System.class && name.matches("getLogger|gc"))) {
            return Behaviour.SINK;
        }
        if (name.matches("toString|hashCode|equals|getClass") && !startsWithAny(owner, List.of("java.io."))) {
            return Behaviour.VALUE;
        }
        if (Member.class.isAssignableFrom(owner) && name.matches(DESCRIBES_A_MEMBER)) {
            return Behaviour.VALUE;
        }
        if (waits(callee, owner)) {
            return Behaviour.WAITS;
        }
        if (isContainer(owner)
                ? movesOnlyReferences(callee)
                : owner == Arrays.class
                        && (name.equals("asList")
                                || (name.matches("sort|parallelSort")
                                        && callee.type().parameterType(0) == Object[].class))) {
            return Behaviour.CONTAINER;
        }
        if (name.matches(
                "random|nanoTime|currentTimeMillis|now|sleep|current|currentThread|isInterrupted|notify(All)?")) {
            return Behaviour.SINK;
        }
        if (VALUES.contains(owner)
                || owner.isArray()
                || (owner == Array.class && name.matches("newInstance|getLength"))
                || Enum.class.isAssignableFrom(owner)
                || Throwable.class.isAssignableFrom(owner)
                || startsWithAny(owner, List.of("java.math.", "java.time."))) {
            return owner != Array.class && name.matches("newInstance|clone")
                    ? Behaviour.UNKNOWN
                    : name.startsWith("print") ? Behaviour.SINK : Behaviour.VALUE;
        }
        if (startsWithAny(owner, SELF_CONTAINED)) {
            return owner.getName()
                            .matches(
                                    "java\\.util\\.(prefs\\..*|concurrent\\.(?!ThreadLocalRandom|TimeUnit)[A-Z].*|Properties|Scanner|Formatter|ServiceLoader)")
                    ? Behaviour.WORLDLY
                    : Behaviour.STATEFUL;
        }
        return startsWithAny(owner, REFLECTIVE) ? Behaviour.UNKNOWN : Behaviour.WORLDLY;
    }

    private static boolean waits(Callee callee, Class<?> owner) {
        if (BlockingQueue.class.isAssignableFrom(owner)) {
            return callee.name().matches(WAITING)
                    || callee.type().parameterList().contains(TimeUnit.class);
        }
        return callee.name().equals("wait")
                || (callee.name().matches(WAITING)
                        && !isContainer(owner)
                        && (owner == Thread.class || owner.getName().startsWith("java.util.concurrent.")));
    }

    /** Whether a container's method only takes and gives what it holds. A number with no box has no shadow. */
    private static boolean movesOnlyReferences(Callee callee) {
        return !callee.name().matches("next(Double|Long|Int)|getProperty")
                && callee.type().parameterList().stream()
                        .allMatch(type -> type.isPrimitive()
                                || type.isArray()
                                || type == Object.class
                                || type == Comparable.class
                                || type == Class.class
                                || isContainer(type)
                                || isCallback(type)
                                || RandomGenerator.class.isAssignableFrom(type)
                                || type.getPackageName().equals("java.lang.ref"));
    }

    /** Whether a field of the JDK's is where a container keeps what it is given. */
    static boolean holdsContents(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return Members.isJdk(owner)
                && isContainer(owner)
                && !isRead(owner, "<init>")
                && !field.getType().isPrimitive();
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
        return Iterator.class.isAssignableFrom(type);
    }

    /** Whether an object that is no collection may keep others in state of the JDK's. */
    static boolean mayHoldUnseen(Class<?> type) {
        return !type.isArray()
                && type != Object.class
                && !VALUES.contains(type)
                && !type.isEnum()
                && !type.isRecord()
                && (Members.isJdk(type) || mayHoldUnseen(type.getSuperclass()));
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
