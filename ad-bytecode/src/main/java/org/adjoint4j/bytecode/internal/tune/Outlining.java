package org.adjoint4j.bytecode.internal.tune;

import java.util.BitSet;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Gives each innermost loop of a function that has many a method of its own. C2 has a budget for each method, and in
 * one with dozens of loops it neither unrolls them all nor keeps their variables in registers.
 */
final class Outlining extends Rewriter {
    private static final int MANY_LOOPS = 4;
    private static final int MAX_PARAMETERS = 60;

    /** A loop of no more rounds is cheaper in line. */
    private static final int SHORT_LOOP = 16;

    private final boolean crowded;

    private Outlining(Builder builder, Function source) {
        super(builder);
        int[] loops = {0};
        source.body().walk(op -> loops[0] += isInnermostLoop(op) ? 1 : 0);
        crowded = loops[0] > MANY_LOOPS;
    }

    static Function of(Function program) {
        return Rewriter.rewrite(program, Outlining::new);
    }

    private static boolean isInnermostLoop(Op op) {
        boolean isShort = op.code() == Opcode.FOR
                && op.arg(0).constant() instanceof Integer start
                && op.arg(1).constant() instanceof Integer end
                && Math.abs((long) end - start) <= SHORT_LOOP;
        boolean[] innermost = {op.isLoop() && !isShort};
        if (op.isLoop()) {
            op.body().walk(inner -> innermost[0] &= !inner.isLoop() && inner.code() != Opcode.INVOKE);
        }
        return innermost[0];
    }

    @Override
    protected void visit(Op op) {
        List<Value> free = crowded && isInnermostLoop(op) ? List.copyOf(op.freeValues()) : List.of();
        if (free.isEmpty() || free.size() > MAX_PARAMETERS) {
            super.visit(op);
            return;
        }
        if (op.code() != Opcode.FOR) {
            bind(op.results(), call(op, free));
            return;
        }
        List<Value> bounds = map(op.args().subList(0, 2));
        Value rounds = builder.rounds(bounds.get(0), bounds.get(1), op.attribute(Integer.class));
        Region inLine = builder.region(
                () -> builder.loop(op.spec().with(Flag.SHORT), bounds, map(op.initial()), copyRegion(op.body())));
        bind(
                op.results(),
                builder.branch(
                        builder.test(Relation.GT, rounds, Value.of(SHORT_LOOP)),
                        builder.region(() -> call(op, free)),
                        inLine));
    }

    private List<Value> call(Op op, List<Value> free) {
        Function method = new Function(Function.OUTLINED, Op.typesOf(free), op.resultTypes());
        Region source = new Region();
        source.params().addAll(free);
        source.ops().add(op);
        source.yields().addAll(op.results());
        method.body().yields().addAll(new Rewriter(new Builder(method.body())).inline(source, method.params()));
        builder.at(Location.NONE);
        Memory memory = new Memory(op.reads(), op.writes(), new BitSet(), false);
        return builder.emit(Spec.of(Opcode.INVOKE, method).with(memory), map(free), op.resultTypes());
    }
}
