package org.adjoint4j.bytecode.internal.tune;

import java.util.Collections;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Deals the terms of a sum out to several partial sums, so that no addition waits for the one before. The
 * sums take turns by changing places, which costs nothing once the JIT has unrolled the loop.
 */
final class PartialSums extends Rewriter {
    private static final int PARTS = 4;

    /** In a longer body, the wait is hidden anyway. */
    private static final int MAX_SIZE = 24;

    private final boolean reordersValues;

    PartialSums(Builder builder, boolean reordersValues) {
        super(builder);
        this.reordersValues = reordersValues;
    }

    @Override
    protected void visit(Op op) {
        if (op.code() != Opcode.FOR
                || !(reordersValues || op.is(Flag.REVERSE))
                || op.is(Flag.SHORT)
                || op.results().isEmpty()
                || op.results().size() > 2
                || !op.body().isStraight()
                || op.body().size() > MAX_SIZE
                || !Sums.areAllThatIsCarried(op)) {
            super.visit(op);
            return;
        }
        int sums = op.results().size();
        Region body = new Region();
        body.addParam(int.class);
        List<Value> initial = map(op.initial());
        initial.addAll(Collections.nCopies((PARTS - 1) * sums, Value.of(0.0)));
        initial.forEach(start -> body.addParam(double.class));
        List<Value> params = body.params();
        body.yields().addAll(params.subList(1 + sums, params.size()));
        body.yields().addAll(builder.within(body, () -> inline(op.body(), params)));
        List<Value> parts = builder.loop(op.spec(), map(op.args().subList(0, 2)), initial, body);
        for (int i = 0; i < sums; i++) {
            bind(
                    op.results().get(i),
                    builder.apply(
                            Opcode.ADD,
                            builder.apply(Opcode.ADD, parts.get(i), parts.get(sums + i)),
                            builder.apply(Opcode.ADD, parts.get(2 * sums + i), parts.get(3 * sums + i))));
        }
    }
}
