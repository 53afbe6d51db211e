package org.adjoint4j.bytecode.internal.plan;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * How the reverse sweep gets the values of one region back.
 *
 * @param sliced the reads that are repeated on a {@link Slice}
 * @param recomputed the operations to run again, in order, once the stored values are read
 */
public record Layout(List<Group> stored, List<Op> sliced, List<Op> recomputed) {
    static final Layout EMPTY = new Layout(List.of(), List.of(), List.of());

    /**
     * The stored values of one type.
     *
     * @param forWholeLoop whether room for all rounds is reserved before the loop
     */
    public record Group(TapeBlock block, List<Value> values, boolean forWholeLoop) {}
}
