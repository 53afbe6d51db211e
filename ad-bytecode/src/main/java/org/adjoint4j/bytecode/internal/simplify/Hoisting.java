package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.CountedLoop;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops.ElementAccess;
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
    private static final class Level {
        final Region inner;
        final Region outer;
        final Op owner;
        /** Whether the body has done nothing yet that could be observed. */
        boolean untouched;

        Level(Region inner, Region outer, Op owner) {
            this.inner = inner;
            this.outer = outer;
            this.owner = owner;
            this.untouched = owner.code() == Opcode.LOOP;
        }
    }

    /** Each load is tested against all the stores of its loop, so this keeps the pass linear. */
    private static final int MAX_TESTED_SIZE = 200;

    private final Map<Value, Integer> uses;
    private final Deque<Level> levels = new ArrayDeque<>();
    private final Map<Region, Op> owners = new HashMap<>();

    public Hoisting(Builder builder, Function source) {
        super(builder);
        uses = source.body().useCounts();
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
            here.untouched = false;
        }
        super.visit(op);
    }

    private boolean hoist(Op op, Level here) {
        List<Value> args = map(op.args());
        if (op.hasEffect() && here.untouched && canLeave(here, op, args)) {
            // A LOOP's body runs at least once, so this would have thrown at the same moment.
            bind(op.results(), builder.within(here.outer, () -> copy(specOf(op), op, args)));
            return true;
        }
        if (!op.isSpeculable() || op.results().stream().noneMatch(uses::containsKey)) {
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
        boolean mayThrow = op.hasEffect() || op.is(Flag.SAFE);
        Spec spec = mayThrow ? specOf(op).speculated() : specOf(op);
        List<Value> results = builder.within(destination, () -> copy(spec, op, args));
        if (op.hasEffect()) {
            copy(specOf(op), op, args);
            here.untouched = false;
        }
        bind(op.results(), results);
        return true;
    }

    private static boolean canLeave(Level level, Op op, List<Value> args) {
        return args.stream().noneMatch(arg -> arg.owner() == level.inner)
                && !level.owner.is(Flag.LOCKED)
                && (!op.reads().intersects(level.owner.writes()) || passesBy(level.owner, op));
    }

    private static boolean passesBy(Op control, Op read) {
        return control instanceof CountedLoop loop
                && read instanceof ElementAccess load
                && loop.body().size() <= MAX_TESTED_SIZE
                && new LoopFacts(loop).passesBy(load);
    }
}
