package org.adjoint4j.bytecode.internal.differentiate;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Makes each LOOP count its rounds, as its last carried value, so that it can be run backwards. */
final class RoundCounting extends Rewriter {
    RoundCounting(Builder builder) {
        super(builder);
    }

    static Value roundsOf(Op loop) {
        return loop.results().get(loop.results().size() - 1);
    }

    @Override
    protected void visit(Op op) {
        if (op.code() != Opcode.LOOP) {
            super.visit(op);
            return;
        }
        Region body = copyRegion(op.body());
        // A long, so that a count never wraps round in silence.
        Value rounds = body.addParam(long.class).named("rounds");
        body.yields()
                .add(op.results().size(), builder.within(body, () -> builder.apply(Opcode.ADD, rounds, Value.of(1L))));
        List<Value> initial = map(op.args());
        initial.add(Value.of(0L));
        bind(op.results(), builder.loop(op.spec(), List.of(), initial, body));
    }
}
