package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;

/**
 * Moves what does not change out of loops. A read that might throw is done speculatively outside, and stays inside as
 * a bare check, which the JIT moves in turn.
 */
public final class Hoisting extends Rewriter {
    /** A region being built, the one around it, and the operation that it belongs to. */
    private record Level(Region inner, Region outer, Op owner) {}

    /** Each load is tested against all the stores of its loop, so this keeps the pass linear. */
    private static final int MAX_TESTED_SIZE = 200;

    private final Set<Value> used;
    /** The regions being built that have done something that could be observed. */
    private final Set<Region> touched = new HashSet<>();

    private final Deque<Level> levels = new ArrayDeque<>();
    private final Map<Region, Op> owners = new HashMap<>();

    public Hoisting(Builder builder, Function source) {
        super(builder);
        used = new HashSet<>(source.yields());
        source.body().ops().forEach(op -> op.forEachUse(used::add));
        source.body().walk(op -> op.regions().forEach(region -> owners.put(region, op)));
    }

    @Override
    protected Region copyRegion(Region source) {
        Region target = source.blank();
        levels.push(new Level(target, builder.region(), Objects.requireNonNull(owners.get(source))));
        target.yields().addAll(builder.within(target, () -> inline(source, target.params())));
        levels.pop();
        return target;
    }

    @Override
    protected void visit(Op op) {
        Level here = levels.peek();
        if (here != null && op.isRepeatable() && hoist(op, here)) {
            return;
        }
        if (here != null && (op.hasEffect() || !op.regions().isEmpty())) {
            touched.add(here.inner);
        }
        super.visit(op);
    }

    private boolean hoist(Op op, Level here) {
        List<Value> args = map(op.args());
        boolean comesFirst = here.owner.code() == Opcode.LOOP && !touched.contains(here.inner);
        if (op.hasEffect() && comesFirst && canLeave(here, op, args)) {
            // A LOOP's body runs at least once, so this would have thrown at the same moment.
            bind(op.results(), builder.within(here.outer, () -> copy(specOf(op), op, args)));
            return true;
        }
        if (!op.isSpeculable() || Collections.disjoint(used, op.results())) {
            return false;
        }
        Region destination = null;
        for (Level level : levels) {
            if (!canLeave(level, op, args)) {
                break;
            }
            destination = level.owner.isLoop() ? level.outer : destination;
        }
        if (destination == null) {
            return false;
        }
        boolean mayThrow = op.hasEffect() || op.is(Op.Flag.SAFE);
        Op.Spec spec = mayThrow ? specOf(op).speculated() : specOf(op);
        List<Value> results = builder.within(destination, () -> copy(spec, op, args));
        if (op.hasEffect()) {
            copy(specOf(op), op, args);
            touched.add(here.inner);
        }
        bind(op.results(), results);
        return true;
    }

    private static boolean canLeave(Level level, Op op, List<Value> args) {
        return args.stream().noneMatch(arg -> arg.owner() == level.inner)
                && !level.owner.is(Op.Flag.LOCKED)
                && (!op.reads().intersects(level.owner.writes()) || passesBy(level.owner, op));
    }

    private static boolean passesBy(Op control, Op read) {
        return control instanceof Ops.CountedLoop loop
                && read instanceof Ops.ElementAccess load
                && loop.body().size() <= MAX_TESTED_SIZE
                && new LoopFacts(loop).passesBy(load);
    }
}
