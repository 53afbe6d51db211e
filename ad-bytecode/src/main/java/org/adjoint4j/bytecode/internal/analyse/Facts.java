package org.adjoint4j.bytecode.internal.analyse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What has been seen of the heap around a function: the classes at each path, and the paths that share an object.
 * Facts only grow, so that a function whose data alternates between two shapes ends with code for both.
 */
public final class Facts {
    final Map<Path, Set<Class<?>>> classes = new HashMap<>();
    final Set<List<Path>> aliases = new HashSet<>();

    Set<Class<?>> classesAt(Path path) {
        return classes.computeIfAbsent(path, unseen -> new LinkedHashSet<>());
    }
}
