package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.adjoint4j.bytecode.internal.link.ClassVersions;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.jspecify.annotations.Nullable;

/**
 * Checks on entry that the heap has no class and no alias that the generated code was not made for, and that the code
 * it was made from still stands.
 */
public final class Guard {
    /** Up to this many written objects are searched one by one, which is cheaper than hashing each object met. */
    private static final int SHORT_LIST = 8;

    private final Collection<HeapWalk.Link> links;
    private final List<Path> dispatched;
    private final List<Set<Class<?>>> known = new ArrayList<>();
    private final HeapWalk receivers;

    private final List<Path> written;
    private final List<Path> accessed;
    private final Set<List<Path>> aliases;
    private final HeapWalk writtenObjects;
    private final HeapWalk accessedObjects;

    private final ClassVersions code;

    /**
     * Takes the paths whose classes choose a method, the paths to arrays and collections that are written, and the
     * paths to those that are touched at all.
     */
    Guard(
            Collection<HeapWalk.Link> links,
            List<Path> dispatched,
            List<Path> written,
            List<Path> accessed,
            Facts facts,
            ClassVersions code) {
        this.links = links;
        this.code = code;
        this.dispatched = dispatched;
        this.written = written;
        this.accessed = written.isEmpty() ? List.of() : accessed;
        dispatched.forEach(path -> known.add(Set.copyOf(facts.classesAt(path))));
        aliases = Set.copyOf(facts.aliases);
        receivers = new HeapWalk(links, dispatched).enteringThreadLocals();
        writtenObjects = new HeapWalk(links, written);
        accessedObjects = new HeapWalk(links, this.accessed);
    }

    /** One guard for all that several analyses of one function have relied on. */
    public static Guard allOf(List<Guard> guards, Facts facts) {
        return new Guard(
                union(guards, guard -> guard.links),
                union(guards, guard -> guard.dispatched),
                union(guards, guard -> guard.written),
                union(guards, guard -> guard.accessed),
                facts,
                guards.get(guards.size() - 1).code);
    }

    private static <T> List<T> union(List<Guard> guards, Function<Guard, Collection<T>> part) {
        Set<T> all = new LinkedHashSet<>();
        guards.forEach(guard -> all.addAll(part.apply(guard)));
        return List.copyOf(all);
    }

    public boolean admits(Object function) {
        if (!code.areCurrent()) {
            return false;
        }
        if (written.isEmpty() && dispatched.equals(List.of(Path.FUNCTION))) {
            return known.get(0).contains(function.getClass());
        }
        boolean[] admitted = {true};
        survey(function, (path, object) -> admitted[0] = false, pair -> admitted[0] = false);
        return admitted[0];
    }

    /** Whether keeping this guard for as long as {@code owner} lives would keep no other class loader alive. */
    public boolean pinsNoLoaderBut(Class<?> owner) {
        Set<@Nullable ClassLoader> visible = new HashSet<>();
        visible.add(null);
        for (ClassLoader loader = owner.getClassLoader(); loader != null; loader = loader.getParent()) {
            visible.add(loader);
        }
        return known.stream().flatMap(Set::stream).allMatch(type -> visible.contains(type.getClassLoader()));
    }

    /** Reports each object of a class that is new at its path, and each new pair of paths that share an object. */
    void survey(Object function, BiConsumer<Path, Object> newClass, Consumer<List<Path>> newAlias) {
        Class<?>[] lastKnown = new Class<?>[known.size()];
        receivers.walk(function, (object, index) -> {
            if (object.getClass() == lastKnown[index]) {
                return;
            }
            if (known.get(index).contains(object.getClass())) {
                lastKnown[index] = object.getClass();
            } else {
                newClass.accept(dispatched.get(index), object);
            }
        });
        if (written.isEmpty()) {
            return;
        }
        List<Object> objects = new ArrayList<>();
        IdentityHashMap<Object, BitSet> writers = new IdentityHashMap<>();
        BitSet containers = new BitSet();
        BitSet views = new BitSet();
        writtenObjects.walk(function, (object, index) -> {
            writers.computeIfAbsent(object, unseen -> new BitSet()).set(index);
            objects.add(object);
            if (JdkTypes.isContainer(object.getClass())) {
                (JdkTypes.isView(object.getClass()) ? views : containers).set(index);
            }
        });
        containers.or(views);
        accessedObjects.walk(function, (object, index) -> {
            BitSet sharing = objects.size() > SHORT_LIST || holds(objects, object) ? writers.get(object) : null;
            if (sharing != null) {
                report(sharing, index, newAlias);
            }
            // A view hides which collection is behind it.
            if (!containers.isEmpty() && JdkTypes.isContainer(object.getClass())) {
                report(JdkTypes.isView(object.getClass()) ? containers : views, index, newAlias);
            }
        });
    }

    private void report(BitSet writers, int reader, Consumer<List<Path>> newAlias) {
        for (int i = writers.nextSetBit(0); i >= 0; i = writers.nextSetBit(i + 1)) {
            List<Path> pair = List.of(written.get(i), accessed.get(reader));
            if (!pair.get(0).equals(pair.get(1)) && !aliases.contains(pair)) {
                newAlias.accept(pair);
            }
        }
    }

    /** Spares the identity hash of every row of the data. */
    private static boolean holds(List<Object> objects, Object object) {
        for (int i = 0; i < objects.size(); i++) {
            if (objects.get(i) == object) {
                return true;
            }
        }
        return false;
    }
}
