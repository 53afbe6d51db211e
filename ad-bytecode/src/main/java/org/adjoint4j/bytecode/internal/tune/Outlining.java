package org.adjoint4j.bytecode.internal.tune;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;

/**
 * In a function with many loops, gives a method of its own to each innermost one, and to each that holds several. C2
 * has a budget for each method, and in one with dozens of loops it neither unrolls them all nor keeps their variables in
 * registers.
 */
public final class Outlining extends Rewriter {
    /** A few loops fit that budget, and are better off without the calls. */
    private static final int MANY_LOOPS = 4;

    /** A method takes 255 words at most, and C2 gives up on one whose arguments need far fewer stack slots. */
    private static final int MAX_PARAMETERS = 60;

    /** A loop of no more rounds is cheaper in line. */
    private static final int SHORT_LOOP = 16;

    private final boolean crowded;
    private final PassManager passes;

    public Outlining(Builder builder, Function source, PassManager passes) {
        this(builder, innermostLoops(source.body()) > MANY_LOOPS, passes);
    }

    private Outlining(Builder builder, boolean crowded, PassManager passes) {
        super(builder);
        this.crowded = crowded;
        this.passes = passes;
    }

    private static int innermostLoops(Region region) {
        int[] loops = {0};
        region.walk(op -> loops[0] += isInnermostLoop(op) ? 1 : 0);
        return loops[0];
    }

    private static boolean isInnermostLoop(Op op) {
        boolean isShort = op instanceof Ops.CountedLoop loop
                && loop.start().constant() instanceof Integer start
                && loop.end().constant() instanceof Integer end
                && Math.abs((long) end - start) <= SHORT_LOOP;
        return op instanceof Ops.Loop loop
                && !isShort
                && !loop.body().contains(inner -> inner.isLoop() || inner instanceof Ops.Invoke);
    }

    @Override
    protected void visit(Op op) {
        List<Value> free =
                op instanceof Ops.Loop loop ? passes.attempt(Pass.OUTLINING, op, () -> parametersOf(loop)) : null;
        if (free == null) {
            super.visit(op);
            return;
        }
        if (!(op instanceof Ops.CountedLoop loop) || !isInnermostLoop(op)) {
            bind(op.results(), call(op, free));
            return;
        }
        List<Value> bounds = map(loop.bounds());
        Value rounds = loop.rounds(builder, this::map);
        Region inLine = builder.region(() ->
                builder.loop(op.spec().with(Op.Flag.SHORT), bounds, map(loop.initial()), copyRegion(loop.body())));
        Value isLong = builder.test(Relation.GT, rounds, Value.of(SHORT_LOOP));
        bind(op.results(), builder.branch(isLong, builder.region(() -> call(op, free)), inLine));
    }

    private List<Value> parametersOf(Ops.Loop loop) throws Obstacle {
        Obstacle.unless(crowded, "its function has few loops");
        boolean isWorthIt = isInnermostLoop(loop) || innermostLoops(loop.body()) > 1;
        Obstacle.unless(isWorthIt, "it is short, or holds a call or just one loop");
        List<Value> free = List.copyOf(loop.freeValues());
        Obstacle.unless(
                !free.isEmpty() && free.size() <= MAX_PARAMETERS, "it takes no values from outside, or too many");
        return free;
    }

    private List<Value> call(Op op, List<Value> free) {
        Function method = Function.outlined(Op.typesOf(free), op.resultTypes());
        Outlining within = new Outlining(new Builder(method.body()), true, passes);
        within.bind(free, method.params());
        within.builder.at(op.location());
        within.knowFunctionsOf(this);
        method.yields().addAll(within.copy(op));
        builder.at(Location.NONE);

        return builder.emit(Op.Spec.invoke(method).with(op.summary()), map(free), op.resultTypes());
    }
}
