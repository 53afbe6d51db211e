package org.adjoint4j.bytecode.internal.runtime;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Objects in the order of their arrival, found again by identity.
 *
 * <p>An object's first identity hash is a call into the JVM that costs more than all else that is done with it. Programs
 * tend to visit objects in the order in which they made them, so two cursors guess first, a bounded scan comes next,
 * and objects are hashed only when both fail.
 */
final class IdentityList {
    /** A power of two, as the hash table needs, and more than {@link #LOOK_AHEAD}. */
    private static final int MIN_CAPACITY = 16;

    /** A pass over the objects may skip a few, such as the parts of each that it does not read. */
    private static final int LOOK_AHEAD = 4;

    /** Each object earns scans this many comparisons, so that scanning stays linear and costs less than hashing would. */
    private static final int SCANS_PER_OBJECT = 8;

    private static final @Nullable Object[] EMPTY = new Object[LOOK_AHEAD];

    /** Never full, so that a cursor may look ahead. */
    private @Nullable Object[] objects = EMPTY;

    private int size;
    private int expectedSize;
    private int cursor;
    private int olderCursor;
    private long scanCredit;

    /** One more than the position of each of the first {@link #hashed} objects, by open addressing. */
    private int[] slots = new int[MIN_CAPACITY];

    private int hashed;

    int capacity() {
        return objects.length;
    }

    int add(Object object) {
        if (size + LOOK_AHEAD >= objects.length) {
            objects = Arrays.copyOf(objects, Math.max(expectedSize, 2 * size) + MIN_CAPACITY);
        }
        objects[size] = object;
        scanCredit += SCANS_PER_OBJECT;
        return size++;
    }

    /** The object's position, or -1. */
    int indexOf(Object object) {
        return hashed == size ? slots[slotOf(object)] - 1 : guess(object);
    }

    private int guess(Object object) {
        int found = near(olderCursor, object);
        if (found < 0) {
            found = near(cursor, object);
            if (found >= 0) {
                cursor = found;
                return found;
            }
            found = search(object);
        }
        if (found >= 0) {
            olderCursor = cursor;
            cursor = found;
        }
        return found;
    }

    private int near(int start, Object object) {
        for (int i = start; i < start + LOOK_AHEAD; i++) {
            if (objects[i] == object) {
                return i;
            }
        }
        return -1;
    }

    private int search(Object object) {
        int found = hashed == 0 ? -1 : slots[slotOf(object)] - 1;
        if (found >= 0) {
            return found;
        }
        if (scanCredit < size - hashed) {
            hashAll();
            return slots[slotOf(object)] - 1;
        }
        // From both ends: a pass begins again at the first, and what was just made is often used next.
        for (int low = hashed, high = size - 1; low <= high; low++, high--, scanCredit -= 2) {
            if (objects[low] == object || objects[high] == object) {
                return objects[low] == object ? low : high;
            }
        }
        return -1;
    }

    private void hashAll() {
        if (slots.length < 2 * size) {
            slots = new int[4 * Integer.highestOneBit(size)];
            hashed = 0;
        }
        for (; hashed < size; hashed++) {
            slots[slotOf(objects[hashed])] = hashed + 1;
        }
    }

    private int slotOf(@Nullable Object object) {
        int mask = slots.length - 1;
        int slot = System.identityHashCode(object) & mask;
        while (slots[slot] != 0 && objects[slots[slot] - 1] != object) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    /** The next array is a new one, since storing young objects in an old array is slow. */
    void clear() {
        if (hashed > 0) {
            Arrays.fill(slots, 0);
        }
        expectedSize = size;
        objects = EMPTY;
        size = 0;
        hashed = 0;
        cursor = 0;
        olderCursor = 0;
        scanCredit = 0;
    }
}
