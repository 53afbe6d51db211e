package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.link.Lambda;
import org.jspecify.annotations.Nullable;

/** What a call means to a derivative: the code to read in its place, or else what it may do. */
public sealed interface Meaning {
    /** The method's own bytecode. */
    record Bytecode(Executable method) implements Meaning {}

    /** The method of a lambda's class, which has no class file. */
    record LambdaMethod(Lambda lambda) implements Meaning {}

    /** What Object.clone does for one class. */
    record Cloning(Class<?> type) implements Meaning {}

    /** Plain Java that gives the same bits as the method. */
    record Modelled(Method model) implements Meaning {}

    /** The same call, on the model that {@code adopter} makes of a stream of the JDK's. */
    record Adopted(Method adopter) implements Meaning {}

    /**
     * The method's own value, with the derivatives of its surrogate if it has one, and else those of a user's rules.
     *
     * @param rules by the position of their argument, a receiver being the first
     */
    record Ruled(
            Method method,
            Map<Integer, Method> rules,
            @Nullable Method surrogate) implements Meaning {}

    /** A call that is not read, and runs as it is. */
    record Opaque(Behaviour behaviour, Set<Trait> traits) implements Meaning {}

    /** What a method that is not read may do with the objects that it is given. */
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

    /** What such a method does beyond its behaviour, or leaves undone. Those from READS on are of containers. */
    enum Trait {
        /** Is this library's own way into the generator or a solver. */
        DIFFERENTIATES,
        /** Writes into an array that it is given. */
        FILLS,
        /** Its result says only which of two things is larger, or which case applies. */
        DECIDES,
        /** Looks at classes, and into no object. */
        SHALLOW,
        /** Copies its receiver, final fields and all. */
        CLONES,
        /** Leaves the contents as they are. */
        READS,
        /** Gives the same result again while the contents are unchanged. */
        REPEATS,
        /** Moves an iterator on. */
        ADVANCES,
        /** Is static, and changes its first argument. Any other static method makes a container. */
        CHANGES,
        /** Makes a view of its argument. */
        WRAPS,
        /** Puts the contents into its argument. */
        DRAINS,
        /** May return its argument as if it were held. */
        DEFAULTS,
        /** Gives a map's entries. */
        ENTRIES,
        /** Takes entries, and keeps what they hold. */
        UNPACKS,
        /** Compares what is held. Any other method compares what it is given. */
        SORTS,
        /** Compares and hashes nothing. */
        BLIND
    }
}
