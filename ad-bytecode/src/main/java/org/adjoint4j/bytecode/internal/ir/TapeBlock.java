package org.adjoint4j.bytecode.internal.ir;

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

    /** This block with room for a tangent after each value. */
    public TapeBlock doubled() {
        return new TapeBlock(
                id,
                type,
                entries.stream()
                        .flatMap(entry -> List.of(entry, entry).stream())
                        .toList());
    }

    @Override
    public String toString() {
        return entries.size() + " " + type.getSimpleName();
    }
}
