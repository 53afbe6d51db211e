package org.adjoint4j.bytecode.internal.parallel;

import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * One read or write of an array element in a loop.
 *
 * @param index null unless it is affine in the loop's counter
 */
record Touch(Op op, Value array, @Nullable Affine index) {
    /** Returns null if the operation is no such access. The index on the tape counts from the room's first element. */
    static @Nullable Touch of(Op op, Op loop) {
        return switch (op.code()) {
            case LOAD, STORE, ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD ->
                new Touch(op, op.arg(0), Affine.of(op.arg(1), loop.body()));
            case TAPE_READ, TAPE_WRITE -> new Touch(op, op.arg(0), Affine.of(op.arg(2), loop.body()));
            default -> null;
        };
    }

    boolean isOnTape() {
        return op.code() == Opcode.TAPE_READ || op.code() == Opcode.TAPE_WRITE;
    }

    boolean isInShadow() {
        return !isOnTape() && op.code() != Opcode.LOAD && op.code() != Opcode.STORE;
    }

    boolean adds() {
        return op.code() == Opcode.ADJOINT_ADD;
    }

    boolean writes() {
        return op.results().isEmpty();
    }

    /** Whether each round has an element of its own. */
    boolean moves() {
        return index != null && index.stride() != 0;
    }

    /** Whether, if their arrays are one, a write here and the other access may meet in different rounds. */
    boolean mayCross(Touch other) {
        boolean sameMemory = isInShadow()
                ? other.isInShadow()
                : op.writes().intersects(other.op.reads()) || op.writes().intersects(other.op.writes());
        return writes() && !isOnTape() && sameMemory && !(moves() && Objects.equals(index, other.index));
    }
}
