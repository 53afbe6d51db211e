package org.adjoint4j.bytecode.internal.ir;

import java.util.BitSet;

/**
 * The abstract memory cells that an operation may touch, as the last analysis numbered them.
 *
 * @param creates the cells of the objects that this operation, and no other, allocates
 * @param repeatable whether the operation only reads, and gives the same result while those cells are unchanged
 */
public record Memory(BitSet reads, BitSet writes, BitSet creates, boolean repeatable) {
    public static final Memory NONE = new Memory(new BitSet(), new BitSet(), new BitSet(), false);

    public static Memory reading(BitSet cells) {
        return new Memory(cells, new BitSet(), new BitSet(), true);
    }

    public static Memory writing(BitSet cells) {
        return new Memory(new BitSet(), cells, new BitSet(), false);
    }
}
