package org.adjoint4j.bytecode.internal.plan;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Makes each LOOP count its rounds, as its last carried value, so that it can be run backwards. */
public final class RoundCounting extends Rewriter {
    public RoundCounting(Builder builder) {
        super(builder);
    }

    public static Value roundsOf(Op loop) {
        return loop.results().get(loop.results().size() - 1);
    }

    @Override
    protected void visit(Op op) {
        if (op.code() != Opcode.LOOP) {
            super.visit(op);
            return;
        }
        Ops.Loop loop = (Ops.Loop) op;
        // A long, so that a count never wraps round in silence.
        extend(loop, List.of(Value.of(0L)), List.of(long.class), rounds -> {
            visitAll(loop.body());
            return List.of(builder.add(rounds.get(0).named("rounds"), Value.of(1L)));
        });
    }
}
