package org.adjoint4j.bytecode.internal.parallel;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.differentiate.Fusion;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Slices;

/** The proof that threads may share the rounds of a loop. */
final class Independence {
    /** The shadows that several rounds add to. Each thread gets its own, and they are added up in order. */
    final Set<Value> privateShadows = new LinkedHashSet<>();

    final Distinct distinct = new Distinct();

    private final Op loop;
    private final BitSet own;
    private final List<Touch> touches = new ArrayList<>();

    Independence(Op loop) throws Obstacle {
        this.loop = loop;
        if (loop.body().size() > Parallel.MAX_LOOP_SIZE) {
            throw new Obstacle("it is too large to analyse");
        }
        Obstacle.requireSums(loop);
        if (loop.freeValues().stream().anyMatch(value -> value.type() == long.class)) {
            throw new Obstacle("it uses a variable of type long");
        }
        this.own = Fusion.cellsOfOneRound(loop);
        List<Op> ops = new ArrayList<>();
        collect(loop.body(), ops);
        for (Op op : ops) {
            admit(op);
        }
        for (Touch write : touches) {
            if (write.adds()
                    && touches.stream()
                            .anyMatch(other -> other.array().equals(write.array()) && write.mayCross(other))) {
                privateShadows.add(write.array());
            }
        }
        for (Touch write : touches) {
            for (Touch other : touches) {
                boolean unordered = isPrivate(write) && isPrivate(other);
                if (!unordered && (write.mayCross(other) || (isPrivate(write) && other.isInShadow()))) {
                    distinct.require(write, other, loop);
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

    private boolean isPrivate(Touch touch) {
        return touch.adds() && privateShadows.contains(touch.array());
    }

    private void admit(Op op) throws Obstacle {
        Touch touch = Touch.of(op, loop);
        BitSet shared = (BitSet) op.memory().writes().clone();
        shared.andNot(own);
        if (touch != null && touch.isInShadow()) {
            if (loop.isPrecededBy(touch.array())) {
                touches.add(touch);
            } else if (touch.array().definedBy(Opcode.NEW_ARRAY) == null) {
                throw new Obstacle(op, "uses an active array or object that changes from round to round");
            }
        } else if (touch != null && (!touch.writes() || !shared.isEmpty())) {
            touches.add(touch);
        } else if (!shared.isEmpty() || op.is(Flag.LOCKED)) {
            throw new Obstacle(op, "changes something that the rounds share");
        } else if (readsSharedInBulk(op)
                || op.code() == Opcode.INVOKE
                || (op.code() == Opcode.CALL && !op.isRepeatable() && !op.is(Flag.ALLOCATES))) {
            throw new Obstacle(op, "makes a call that cannot be proved independent");
        } else if (op.code() == Opcode.RUNTIME && !isHarmless(op.attribute(Helper.class))) {
            throw new Obstacle(op, "copies, reuses or looks up active memory");
        } else if ((op.code() == Opcode.RESERVE || op.code() == Opcode.RELEASE) && !loop.is(Flag.JOINT)) {
            throw new Obstacle("its rounds keep values on the tape in order");
        }
    }

    private boolean readsSharedInBulk(Op op) {
        BitSet written = (BitSet) loop.writes().clone();
        written.andNot(own);
        return op.memory().reads().intersects(written);
    }

    private static boolean isHarmless(Helper helper) {
        return Modifier.isStatic(helper.method().getModifiers())
                && (helper.pure() || helper.method().getDeclaringClass() == Slices.class);
    }
}
