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
 * In a function with many loops, gives a method of its own to each innermost one, and to each that holds several. C2 has a budget for each method, and in
 * one with dozens of loops it neither unrolls them all nor keeps their variables in registers.
 */
final class Outlining extends Rewriter {
    private static final int MANY_LOOPS = 4;
    private static final int MAX_PARAMETERS = 60;

    /** A loop of no more rounds is cheaper in line. */
    private static final int SHORT_LOOP = 16;

    private final boolean crowded;

    private Outlining(Builder builder, boolean crowded) {
        super(builder);
        this.crowded = crowded;
    }

    static Function of(Function program) {
        return Rewriter.rewrite(
                program, (builder, source) -> new Outlining(builder, innermostLoops(source.body()) > MANY_LOOPS));
    }

    private static int innermostLoops(Region region) {
        int[] loops = {0};
        region.walk(op -> loops[0] += isInnermostLoop(op) ? 1 : 0);
        return loops[0];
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
        boolean isNest = crowded && op.isLoop() && innermostLoops(op.body()) > 1;
        List<Value> free = isNest || (crowded && isInnermostLoop(op)) ? List.copyOf(op.freeValues()) : List.of();
        if (free.isEmpty() || free.size() > MAX_PARAMETERS) {
            super.visit(op);
            return;
        }
        if (isNest || op.code() != Opcode.FOR) {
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
        Function method = Function.outlined(Op.typesOf(free), op.resultTypes());
        Outlining within = new Outlining(new Builder(method.body()), true);
        within.bind(free, method.params());
        within.builder.at(op.location());
        within.knowFunctionsOf(this);
        method.body().yields().addAll(within.copy(op));
        builder.at(Location.NONE);
        Memory memory = new Memory(op.reads(), op.writes(), new BitSet(), false);
        return builder.emit(Spec.invoke(method).with(memory), map(free), op.resultTypes());
    }
}
