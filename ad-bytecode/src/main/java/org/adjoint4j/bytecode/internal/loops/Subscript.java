package org.adjoint4j.bytecode.internal.loops;

import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * The element that an access touches in each round of a loop.
 *
 * @param index null unless it is affine in the loop's counter
 * @param certain whether the access is made, and checked, in every round, so that its index cannot wrap round
 */
public record Subscript(Ops.MemoryAccess access, @Nullable Affine index, boolean certain) {
    public Value array() {
        return access.holder();
    }

    public boolean isInShadow() {
        return access instanceof Ops.ShadowAccess;
    }

    public boolean adds() {
        return access.code() == Opcode.ADJOINT_ADD;
    }
}
