package org.adjoint4j.bytecode.internal.simplify;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;

/**
 * Writes out the rounds of a short loop with constant bounds, such as one over three coordinates. Its values then need
 * no tape, and a small array that it indexes can become scalars.
 */
public final class Unrolling extends Rewriter {
    /** Enough for coordinates, corners and the neighbours in a grid. */
    private static final int MAX_ROUNDS = 8;

    /** Loops are written out from the innermost, so this also bounds the growth of a nest. */
    private static final int MAX_OPERATIONS = 160;

    private final PassManager passes;

    public Unrolling(Builder builder, PassManager passes) {
        super(builder);
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        Integer rounds =
                op instanceof Ops.CountedLoop loop ? passes.attempt(Pass.UNROLLING, op, () -> roundsOf(loop)) : null;
        if (rounds == null) {
            super.visit(op);
            return;
        }
        Ops.CountedLoop loop = (Ops.CountedLoop) op;
        List<Value> carried = map(loop.initial());
        for (int round = 0; round < rounds; round++) {
            carried.add(0, builder.add(map(loop.start()), round * loop.step()));
            carried = inline(loop.body(), carried);
        }
        bind(op.results(), carried);
    }

    private int roundsOf(Ops.CountedLoop loop) throws Obstacle {
        if (!(map(loop.start()).constant() instanceof Integer start
                && map(loop.end()).constant() instanceof Integer end)) {
            throw new Obstacle("its bounds are not constants");
        }
        long rounds = ((long) end - start) / loop.step();
        Obstacle.unless(
                rounds >= 0 && rounds <= MAX_ROUNDS && rounds * loop.body().size() <= MAX_OPERATIONS, "it is too long");
        Obstacle.unless(!loop.body().contains(Op::isLoop), "it holds another loop");
        Obstacle.unless(!loop.body().contains(Opcode.CHECKPOINT), "it is checkpointed");
        Obstacle.unless(!loop.body().throwsAlways(), "it always throws");
        return (int) rounds;
    }
}
