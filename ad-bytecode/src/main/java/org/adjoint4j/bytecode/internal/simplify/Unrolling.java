package org.adjoint4j.bytecode.internal.simplify;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Writes out the rounds of a short loop with constant bounds, such as one over three coordinates. Its values then need
 * no tape, and a small array that it indexes can become scalars.
 */
final class Unrolling extends Rewriter {
    private static final int MAX_ROUNDS = 8;
    private static final int MAX_OPERATIONS = 160;

    Unrolling(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        if (op.code() == Opcode.FOR
                && map(op.arg(0)).constant() instanceof Integer start
                && map(op.arg(1)).constant() instanceof Integer end
                && isShort(op, ((long) end - start) / op.attribute(Integer.class))) {
            List<Value> carried = map(op.initial());
            for (int count = start; count != end; count += op.attribute(Integer.class)) {
                carried.add(0, Value.of(count));
                carried = inline(op.body(), carried);
            }
            bind(op.results(), carried);
        } else {
            super.visit(op);
        }
    }

    private static boolean isShort(Op loop, long rounds) {
        if (rounds < 0 || rounds > MAX_ROUNDS || rounds * loop.body().size() > MAX_OPERATIONS) {
            return false;
        }
        boolean[] plain = {!loop.body().throwsAlways()};
        loop.body().walk(op -> plain[0] &= !op.isLoop() && op.code() != Opcode.CHECKPOINT);
        return plain[0];
    }
}
