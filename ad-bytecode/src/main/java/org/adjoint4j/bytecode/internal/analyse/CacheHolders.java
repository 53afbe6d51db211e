package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Finds, before an evaluation, the objects that may hold a number which an earlier one computed. */
public final class CacheHolders {
    private final HeapWalk walk;
    private final boolean mayBeAnywhere;

    CacheHolders(Collection<Place> places, Collection<HeapWalk.Edge> edges, BitSet staleCells) {
        List<Place> holders = places.stream()
                .filter(place -> place.cells.values().stream().anyMatch(cell -> staleCells.get(cell.id)))
                .toList();
        mayBeAnywhere = holders.stream().anyMatch(place -> place.path == null);
        walk = new HeapWalk(
                edges,
                mayBeAnywhere
                        ? List.of()
                        : holders.stream().map(place -> place.path).toList());
    }

    public Predicate<Object> around(Object function) {
        Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
        boolean complete = walk.walk(function, (index, object) -> found.add(object));
        // A static field is its own holder.
        return mayBeAnywhere || !complete
                ? object -> true
                : object -> object instanceof Field || found.contains(object);
    }
}
