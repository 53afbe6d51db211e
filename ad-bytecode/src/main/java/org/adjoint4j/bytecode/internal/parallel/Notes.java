package org.adjoint4j.bytecode.internal.parallel;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.jspecify.annotations.Nullable;

/** What became of each loop, for people. */
public final class Notes {
    private final Map<String, Map<String, String>> loops = new LinkedHashMap<>();

    /** A loop that stands twice in the code keeps its first note of each kind. */
    void add(Op loop, String kind, @Nullable Obstacle obstacle) {
        String name = loop.location().inUserCode() + (loop.is(Flag.REVERSE) ? ", in reverse" : "");
        loops.computeIfAbsent(name, none -> new LinkedHashMap<>())
                .putIfAbsent(kind, obstacle == null ? kind : "no " + kind + ", since " + obstacle.getMessage());
    }

    @Override
    public String toString() {
        return loops.isEmpty()
                ? "the function has no loop"
                : loops.entrySet().stream()
                        .map(loop -> loop.getKey() + ": "
                                + String.join("; ", loop.getValue().values()))
                        .collect(Collectors.joining("\n"));
    }
}
