package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds, before an evaluation, the objects that may hold a number which an earlier one computed. */
public final class CacheHolders {
    private final HeapWalk walk;
    private final boolean mayBeAnywhere;

    CacheHolders(PointsTo pointsTo, Caches caches) {
        List<@Nullable Path> paths = pointsTo.places.stream()
                .filter(place -> place.hasCell(caches::contains))
                .map(place -> place.path)
                .toList();
        mayBeAnywhere = paths.stream().anyMatch(Objects::isNull);
        walk = new HeapWalk(pointsTo.links, mayBeAnywhere ? List.of() : paths);
    }

    public Predicate<Object> around(Object function) {
        Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
        boolean complete = walk.walk(function, (object, index) -> found.add(object));
        // A static field is its own holder.
        return mayBeAnywhere || !complete
                ? object -> true
                : object -> object instanceof Field || found.contains(object);
    }
}
