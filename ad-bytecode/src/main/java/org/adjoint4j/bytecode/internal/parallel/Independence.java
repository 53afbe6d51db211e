package org.adjoint4j.bytecode.internal.parallel;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.loops.Subscript;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.reverse.BulkCalls;

/** The proof that threads may share the rounds of a loop. */
final class Independence {
    /** Each write is tested against each access, so this bounds the time that the proof takes. */
    private static final int MAX_SIZE = 1500;

    /** The shadows that several rounds add to. Each thread gets its own, and they are added up in order. */
    final Set<Value> privateShadows = new LinkedHashSet<>();

    final Distinct distinct = new Distinct();

    final Ops.CountedLoop loop;

    private final LoopFacts facts;
    private final BitSet own;
    private final List<Subscript> touches = new ArrayList<>();

    Independence(Ops.Loop any) throws Obstacle {
        Obstacle.unless(any.body().size() <= MAX_SIZE, "it is too large to analyse");
        this.loop = LoopFacts.requireSums(any);
        boolean usesLong = loop.freeValues().stream().anyMatch(value -> value.type() == long.class);
        Obstacle.unless(!usesLong, "it uses a variable of type long");
        this.facts = new LoopFacts(loop);
        this.own = facts.privateCells();
        List<Op> ops = new ArrayList<>();
        collect(loop.body(), ops);
        for (Op op : ops) {
            admit(op);
        }
        for (Subscript write : touches) {
            if (write.adds()
                    && touches.stream()
                            .anyMatch(other -> other.array().equals(write.array()) && facts.mayCross(write, other))) {
                privateShadows.add(write.array());
            }
        }
        for (Subscript write : touches) {
            for (Subscript other : touches) {
                boolean unordered = isPrivate(write) && isPrivate(other);
                if (!unordered && (facts.mayCross(write, other) || (isPrivate(write) && other.isInShadow()))) {
                    distinct.require(write, other, facts);
                }
            }
        }
    }

    /** A path that throws needs no proof, since the evaluation then starts again in sequence. */
    private static void collect(Region region, List<Op> ops) {
        for (Op op : region.throwsAlways() ? List.<Op>of() : region.ops()) {
            ops.add(op);
            op.regions().forEach(inner -> collect(inner, ops));
        }
    }

    private boolean isPrivate(Subscript touch) {
        return touch.adds() && privateShadows.contains(touch.array());
    }

    private void admit(Op op) throws Obstacle {
        Subscript touch = op instanceof Ops.MemoryAccess access && !(op instanceof Ops.FieldAccess)
                ? facts.subscript(access)
                : null;
        BitSet shared = (BitSet) op.memory().writes().clone();
        shared.andNot(own);
        if (touch != null && touch.isInShadow()) {
            if (facts.isInvariant(touch.array())) {
                touches.add(touch);
            } else if (touch.array().definedBy(Opcode.NEW_ARRAY) == null) {
                throw new Obstacle(op, "uses an active array or object that changes from round to round");
            }
        } else if (touch != null && (touch.access().isRead() || !shared.isEmpty())) {
            touches.add(touch);
        } else if (!shared.isEmpty() || op.is(Op.Flag.LOCKED)) {
            throw new Obstacle(op, "changes something that the rounds share");
        } else if (readsSharedInBulk(op)
                || op instanceof Ops.Invoke
                || (op instanceof Ops.Call && !op.isRepeatable() && !op.is(Op.Flag.ALLOCATES))) {
            throw new Obstacle(op, "makes a call that cannot be proved independent");
        } else if (op instanceof Ops.RuntimeCall call && !isHarmless(call.helper())) {
            throw new Obstacle(op, "copies, reuses or looks up active memory");
        } else if (op instanceof Ops.Room && !loop.is(Op.Flag.JOINT)) {
            throw new Obstacle("its rounds keep values on the tape in order");
        }
    }

    private boolean readsSharedInBulk(Op op) {
        BitSet written = (BitSet) loop.writes().clone();
        written.andNot(own);
        return op.memory().reads().intersects(written);
    }

    private static boolean isHarmless(Helper helper) {
        return Modifier.isStatic(helper.method().getModifiers()) && (helper.pure() || helper.equals(BulkCalls.KEEP));
    }
}
