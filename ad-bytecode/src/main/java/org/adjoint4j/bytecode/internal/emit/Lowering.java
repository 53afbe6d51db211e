package org.adjoint4j.bytecode.internal.emit;

import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** Removes the notes that only differentiation reads, once there is none left to do. */
public final class Lowering extends Rewriter {
    private static final Helper OUTPUT = Helper.effect(Frame.class, "output");

    private final boolean careful;

    /** Unless {@code careful}, the chain rule multiplies plainly, and zero times infinity is NaN. */
    public Lowering(Builder builder, boolean careful) {
        super(builder);
        this.careful = careful;
    }

    @Override
    protected void visit(Op op) {
        switch (op.code()) {
            case LINEARIZED, SURROGATE, HOLD -> bind(op.result(), map(op.arg(0)));
            case INIT_FIELD, CHECKPOINT -> {}
            case OUTPUT -> builder.call(OUTPUT, map(op.args()));
            case TIMES ->
                bind(op.result(), builder.apply(careful ? Opcode.TIMES : Opcode.MUL, map(op.arg(0)), map(op.arg(1))));
            default -> bind(op.results(), op.isActive() ? copy(specOf(op), op, map(op.plainArgs())) : copy(op));
        }
    }
}
