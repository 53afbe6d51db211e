package org.adjoint4j.bytecode.internal.plan;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.pass.Obstacle;

/**
 * Finds the arrays that a loop seems to fill afresh in each round. If that holds, the rounds are independent, and a
 * round's adjoint leaves nothing in their shadows, which is what the code then checks.
 */
final class Scratch {
    private Scratch() {}

    /** The shadows of all the arrays in the cells, unless one of them looks like more than scratch. */
    static List<Value> shadowsOf(LoopFacts facts, BitSet cells) throws Obstacle {
        Set<Value> following = facts.followingVariables();
        Set<Value> filled = new LinkedHashSet<>();
        for (Op op : facts.ops()) {
            boolean reads = op.memory().reads().intersects(cells);
            boolean writes = op.memory().writes().intersects(cells);
            if (!writes && (!reads || (op instanceof Ops.ElementAccess && !op.isActive()))) {
                continue;
            }
            if (!op.isActive() || !(op instanceof Ops.ElementAccess || op instanceof Ops.Copy)) {
                throw new Obstacle(op, "uses shared memory that is not an active array");
            }
            if (reads
                    && !filled.contains(
                            op instanceof Ops.Copy copy ? copy.sourceShadow() : ((Ops.ElementAccess) op).shadow())) {
                throw new Obstacle(op, "reads an array that the round has not written");
            }
            if (writes) {
                Value shadow = op instanceof Ops.Copy copy ? copy.targetShadow() : ((Ops.ElementAccess) op).shadow();
                Value index = op instanceof Ops.Copy copy ? copy.targetIndex() : ((Ops.ElementAccess) op).index();
                if (following.contains(index) || !facts.isInvariant(shadow)) {
                    throw new Obstacle(op, "writes to another place in each round");
                }
                filled.add(shadow);
            }
        }
        Obstacle.unless(!filled.isEmpty(), "it fills no array");
        return List.copyOf(filled);
    }
}
