package org.adjoint4j.bytecode.internal.analyse;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.adjoint4j.bytecode.internal.link.Access;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.jspecify.annotations.Nullable;

/** Follows paths through the live heap, to find the objects that they stand for right now. */
final class HeapWalk {
    /** The objects of {@code to} include those that its step leads to from the objects of {@code from}. */
    record Link(Path from, Path to) {}

    /** The JDK's classes whose own state leads to no object of the user's. */
    private static final Set<Class<?>> LEAVES = Set.of(
            Object.class,
            String.class,
            Number.class,
            Double.class,
            Float.class,
            Long.class,
            Integer.class,
            Short.class,
            Byte.class,
            Character.class,
            Boolean.class,
            Class.class,
            Locale.class);

    private static final MethodType READER = MethodType.methodType(Object.class, Object.class);
    private static final ClassValue<Map<Field, MethodHandle>> READERS = new ClassValue<>() {
        @Override
        protected Map<Field, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    /** One path, with its number among the wanted ones or -1. */
    private static final class Stop {
        final List<Stop> next = new ArrayList<>();
        final Path path;
        final int wanted;
        final @Nullable MethodHandle reader;
        boolean mayRepeat;

        Stop(Path path, int wanted) {
            this.path = path;
            this.wanted = wanted;
            this.reader = path.step() instanceof Field field ? reader(field) : null;
        }
    }

    private final List<Stop> roots = new ArrayList<>();
    private boolean entersThreadLocals;

    /** Prepares a walk that goes only where it leads to a wanted path. */
    HeapWalk(Collection<Link> links, List<Path> wanted) {
        Map<Path, List<Path>> parents = new HashMap<>();
        links.forEach(link ->
                parents.computeIfAbsent(link.to(), none -> new ArrayList<>()).add(link.from()));
        Map<Path, Stop> stops = new HashMap<>();
        Deque<Stop> open = new ArrayDeque<>();
        for (Path path : wanted) {
            open.add(new Stop(path, stops.size()));
            stops.put(path, open.getLast());
        }
        while (!open.isEmpty()) {
            Stop stop = open.remove();
            if (stop.path.isRoot()) {
                roots.add(stop);
            }
            List<Path> from = parents.getOrDefault(stop.path, List.of());
            // Every cycle has a stop with two ways in, and a root is one way.
            stop.mayRepeat = from.size() > (stop.path.isRoot() ? 0 : 1);
            for (Path parent : from) {
                stops.computeIfAbsent(parent, unseen -> {
                            open.add(new Stop(parent, -1));
                            return open.getLast();
                        })
                        .next
                        .add(stop);
            }
        }
    }

    /** Lets this walk read thread-local variables, which gives them their first value. */
    HeapWalk enteringThreadLocals() {
        entersThreadLocals = true;
        return this;
    }

    /**
     * Tells the visitor of each object found, with the position of its path among the wanted ones. Returns false if it
     * met an object that does not show what it holds.
     */
    boolean walk(Object function, ObjIntConsumer<Object> visitor) {
        Traversal traversal = new Traversal(visitor);
        for (Stop root : roots) {
            Object object = root.reader == null ? function : read(root.reader, function);
            if (object != null) {
                traversal.enter(root, object);
            }
        }
        while (!traversal.open.isEmpty()) {
            Map.Entry<Stop, Object> at = traversal.open.pop();
            traversal.enter(at.getKey(), at.getValue());
        }
        return traversal.complete;
    }

    /** One walk. It runs before each evaluation and over all the data, so only what may be in a cycle is queued. */
    private final class Traversal {
        final Deque<Map.Entry<Stop, Object>> open = new ArrayDeque<>(0);
        boolean complete = true;
        private final Map<Stop, Set<Object>> seen = new HashMap<>();
        private final ObjIntConsumer<Object> visitor;

        Traversal(ObjIntConsumer<Object> visitor) {
            this.visitor = visitor;
        }

        void enter(Stop stop, Object object) {
            if (stop.wanted >= 0) {
                visitor.accept(object, stop.wanted);
            }
            for (int i = 0; i < stop.next.size(); i++) {
                follow(stop.next.get(i), object);
            }
        }

        private void reach(Stop stop, @Nullable Object object) {
            if (object == null) {
                return;
            }
            if (!stop.mayRepeat || stop.next.isEmpty()) {
                enter(stop, object);
            } else if (seen.computeIfAbsent(stop, none -> Collections.newSetFromMap(new IdentityHashMap<>()))
                    .add(object)) {
                open.push(Map.entry(stop, object));
            }
        }

        private void follow(Stop stop, Object from) {
            if (stop.reader != null) {
                if (((Field) stop.path.step()).getDeclaringClass().isInstance(from)) {
                    reach(stop, read(stop.reader, from));
                }
            } else if (from instanceof Object[] array) {
                for (Object element : array) {
                    reach(stop, element);
                }
            } else if (from instanceof ThreadLocal<?> local) {
                reach(stop, entersThreadLocals ? local.get() : null);
                complete &= entersThreadLocals;
            } else if (from instanceof Buffer buffer) {
                reach(stop, buffer.hasArray() ? buffer.array() : null);
            } else if (from instanceof Reference<?> reference) {
                reach(stop, reference.get());
            } else if (keepsItsOwnContents(from.getClass())) {
                contents(from, object -> reach(stop, object));
                complete &= !(from instanceof Iterator);
            } else {
                complete &= !mayHoldUnseen(from);
            }
        }
    }

    /** Whether the JDK's own code can list an object's contents, with no effect and no code of the user's. */
    private static boolean keepsItsOwnContents(Class<?> type) {
        Class<?> base = JdkTypes.baseOf(type);
        return JdkTypes.isContainer(base) && !Modifier.isAbstract(base.getModifiers());
    }

    /** Whether an object that is no collection may keep others in state of the JDK's. */
    private static boolean mayHoldUnseen(Object object) {
        Class<?> type = object.getClass();
        return !type.isArray()
                && !(object instanceof Enum)
                && !type.isRecord()
                && !LEAVES.contains(JdkTypes.baseOf(type));
    }

    private static void contents(Object container, Consumer<@Nullable Object> found) {
        // Another thread's evaluation may be writing to it, if the function synchronizes on it.
        for (boolean complete = false; !complete; ) {
            try {
                if (container instanceof Collection<?> collection) {
                    Arrays.asList(collection.toArray()).forEach(found);
                } else if (container instanceof Map<?, ?> map) {
                    map.forEach((key, value) -> {
                        found.accept(key);
                        found.accept(value);
                    });
                } else if (container instanceof Map.Entry<?, ?> entry) {
                    found.accept(entry.getKey());
                    found.accept(entry.getValue());
                } else if (container instanceof AtomicReference<?> reference) {
                    found.accept(reference.get());
                }
                complete = true;
            } catch (java.util.ConcurrentModificationException changed) {
                Thread.onSpinWait();
            }
        }
    }

    private static MethodHandle reader(Field field) {
        return READERS.get(field.getDeclaringClass()).computeIfAbsent(field, unseen -> {
            MethodHandle getter = Access.getter(field);
            boolean isStatic = Modifier.isStatic(field.getModifiers());
            return (isStatic ? MethodHandles.dropArguments(getter, 0, Object.class) : getter).asType(READER);
        });
    }

    private static @Nullable Object read(MethodHandle reader, Object from) {
        try {
            return reader.invokeExact(from);
        } catch (LinkageError brokenInitializer) {
            return null; // the function meets the same error if it gets there
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
