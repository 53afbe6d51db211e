package org.adjoint4j.bytecode.internal.runtime;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.jspecify.annotations.Nullable;

/** The shadows that one evaluation finds by identity. */
final class ShadowTable {
    private static final @Nullable Object[] NONE = {};

    private final IdentityList objects = new IdentityList();
    private @Nullable Object[] shadows = NONE;
    private final BitSet fresh = new BitSet();

    /** For a shadow that may belong to a cache: the refusal for each slot, or for slot -1, which stands for all. */
    private final IdentityHashMap<double[], Map<Integer, String>> watched = new IdentityHashMap<>(0);

    @Nullable
    Object get(Object object) {
        int position = objects.indexOf(object);
        return position < 0 ? null : shadows[position];
    }

    /** Takes an object that has no shadow yet. */
    void put(Object object, Object shadow) {
        int position = objects.add(object);
        if (position == shadows.length) {
            shadows = Arrays.copyOf(shadows, objects.capacity());
        }
        shadows[position] = shadow;
    }

    /** Notes that this evaluation made the object, so that nothing in it is left from another. */
    void markFresh(Object object) {
        fresh.set(objects.indexOf(object));
    }

    void watch(Object object, double[] shadow, int slot, String refusal) {
        if (!fresh.get(objects.indexOf(object))) {
            watched.computeIfAbsent(shadow, unseen -> new HashMap<>()).putIfAbsent(slot, refusal);
        }
    }

    /** An adjoint that is left after the reverse sweep belongs to a value from before the call. */
    void refuseIfStale(Lanes lanes) {
        watched.forEach((shadow, refusals) -> refusals.forEach((slot, refusal) -> {
            int end = slot < 0 ? shadow.length : Math.min(shadow.length, lanes.lengthFor(slot + 1));
            for (int i = lanes.lengthFor(Math.max(slot, 0)); i < end; i++) {
                if (lanes.isReverse(i % lanes.width()) && Math.abs(shadow[i]) > 0) {
                    throw new NotDifferentiableException(refusal);
                }
            }
        }));
    }

    void clear() {
        objects.clear();
        shadows = NONE;
        fresh.clear();
        if (!watched.isEmpty()) {
            watched.clear();
        }
    }
}
