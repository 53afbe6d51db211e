package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The values of one type that a region keeps on the tape each time it runs.
 *
 * @param id the block's number in its program
 * @param type double, long, int or Object
 */
public record TapeBlock(int id, Class<?> type, List<Entry> entries) {
    /** One value, and why it is kept. */
    public record Entry(Location location, String reason) {}

    public int bytesPerEntry() {
        return type == int.class ? Integer.BYTES : Long.BYTES;
    }

    /** This block with each entry repeated, to make room for its tangents. */
    public TapeBlock widened(int times) {
        List<Entry> wider = new ArrayList<>();
        entries.forEach(entry -> wider.addAll(Collections.nCopies(times, entry)));
        return new TapeBlock(id, type, wider);
    }

    @Override
    public String toString() {
        return entries.size() + " " + type.getSimpleName();
    }
}
