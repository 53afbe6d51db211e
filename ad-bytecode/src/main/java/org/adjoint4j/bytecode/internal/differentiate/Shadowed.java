package org.adjoint4j.bytecode.internal.differentiate;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.ShadowSlots;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * A read or write of one active number: where its adjoint is.
 *
 * @param stored the value written; null for a read
 */
record Shadowed(Value shadow, Value index, @Nullable Value stored) {
    private static final int COPY_ARGUMENTS = 5;

    static @Nullable Shadowed of(Op op) {
        int plain = plainArguments(op);
        if (op.args().size() == plain || op.code() == Opcode.COPY || op.code() == Opcode.OUTPUT) {
            return null;
        }
        boolean element = op.code() == Opcode.LOAD || op.code() == Opcode.STORE;
        Value index = element ? op.arg(1) : Value.of(ShadowSlots.indexOf(op.attribute(Field.class)));
        return new Shadowed(op.arg(plain), index, op.results().isEmpty() ? op.arg(plain - 1) : null);
    }

    static boolean hasShadow(Op op) {
        return op.args().size() > plainArguments(op);
    }

    /** How many of an operation's arguments come before its shadows. */
    static int plainArguments(Op op) {
        return switch (op.code()) {
            case GET_FIELD, OUTPUT -> 1;
            case LOAD, PUT_FIELD, INIT_FIELD -> 2;
            case STORE -> 3;
            case COPY -> COPY_ARGUMENTS;
            default -> op.args().size();
        };
    }

    /** An operation on the shadow, as safe as the access that it belongs to. */
    static Spec beside(Op access, Opcode code) {
        return access.is(Flag.SPECULATIVE) ? Spec.of(code, Flag.SPECULATIVE) : Spec.of(code);
    }

    /** The shadow of a copy's source, its position there, the same for its target, and its length. */
    static List<Value> ofCopy(Op copy) {
        return List.of(copy.arg(COPY_ARGUMENTS), copy.arg(1), copy.arg(COPY_ARGUMENTS + 1), copy.arg(3), copy.arg(4));
    }

    /** The new shadows that only accesses use. The reverse sweep can make them itself, just when it needs them. */
    static Set<Op> allocationsForAdjointsAlone(Function function) {
        Set<Op> allocations = new HashSet<>();
        Set<Value> passedOn = new HashSet<>(function.body().yields());
        function.body().walk(op -> {
            if (op.is(Flag.SHADOW) && op.result().type() == double[].class) {
                allocations.add(op);
            }
            passedOn.addAll(op.code() == Opcode.OUTPUT ? op.args() : op.args().subList(0, plainArguments(op)));
            op.regions().forEach(region -> passedOn.addAll(region.yields()));
        });
        allocations.removeIf(op -> passedOn.contains(op.result()));
        return allocations;
    }
}
