package org.adjoint4j.bytecode.internal.tune;

import java.util.Collections;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;

/**
 * Deals the terms of a sum out to several partial sums, so that no addition waits for the one before. The sums take turns
 * by changing places, which costs nothing once the JIT has unrolled the loop.
 */
public final class PartialSums extends Rewriter {
    /** An addition takes about four cycles, and one can start in each. */
    private static final int PARTS = 4;

    /** More sums than this already hide the wait from each other, and their parts would not stay in registers. */
    private static final int MAX_SUMS = 2;

    /** In a longer body, the wait is hidden anyway. */
    private static final int MAX_SIZE = 24;

    private final boolean reordersValues;
    private final PassManager passes;

    /** The function's own sums keep their order unless {@code reordersValues}. */
    public PartialSums(Builder builder, boolean reordersValues, PassManager passes) {
        super(builder);
        this.reordersValues = reordersValues;
        this.passes = passes;
    }

    private void require(Ops.CountedLoop loop) throws Obstacle {
        Obstacle.unless(!loop.results().isEmpty(), "it has no sum");
        Obstacle.unless(reordersValues || loop.is(Op.Flag.REVERSE), "the function's own sums keep their order");
        Obstacle.unless(!loop.is(Op.Flag.SHORT), "it makes few rounds");
        boolean small = loop.body().isStraight() && loop.body().size() <= MAX_SIZE;
        Obstacle.unless(small && loop.results().size() <= MAX_SUMS, "it has enough else to do while an addition waits");
        LoopFacts.requireSums(loop);
    }

    @Override
    protected void visit(Op op) {
        if (!(op instanceof Ops.CountedLoop loop) || !passes.admits(Pass.PARTIAL_SUMS, op, () -> require(loop))) {
            super.visit(op);
            return;
        }
        int sums = op.results().size();
        List<Value> initial = join(map(loop.initial()), Collections.nCopies((PARTS - 1) * sums, Value.of(0.0)));
        List<Value> parts = reshape(loop, initial, Op.typesOf(initial), carried -> {
            bind(loop.carried(), carried);
            visitAll(loop.body());
            return join(carried.subList(sums, carried.size()), map(loop.next()));
        });
        for (int i = 0; i < sums; i++) {
            Value first = builder.add(parts.get(i), parts.get(sums + i));
            Value second = builder.add(parts.get(2 * sums + i), parts.get(3 * sums + i));
            bind(op.result(i), builder.add(first, second));
        }
    }
}
