package org.adjoint4j.bytecode.internal.plan;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.loops.Dependence;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.pass.Obstacle;

/** Finds the loops whose adjoint may take its rounds in their original order, which is the one that C2 vectorizes. */
final class ForwardOrder {
    /** Each write is tested against each access, and C2 vectorizes no longer loop anyway. */
    private static final int MAX_SIZE = 200;

    private ForwardOrder() {}

    static void require(Ops.CountedLoop loop, TapePlan plan) throws Obstacle {
        Region body = loop.body();
        Obstacle.unless(body.size() <= MAX_SIZE, "it is too large");
        plan.seeds.requireOnlySums(loop);
        boolean indexed = plan.layoutOf(body).stored().stream().allMatch(Layout.Group::forWholeLoop);
        Obstacle.unless(indexed && !plan.pushesWithin(body, null), "its rounds keep values on the tape in order");
        Obstacle.unless(!body.contains(op -> op.is(Op.Flag.UNDO)), "its stores are undone in order");
        LoopFacts facts = new LoopFacts(loop);
        List<Op> active = facts.ops().stream().filter(Op::isActive).toList();
        for (Op write : active) {
            for (Op other : active) {
                if (write.results().isEmpty()
                        && LoopFacts.overwrites(write, other)
                        && !(write instanceof Ops.ElementAccess store
                                && other instanceof Ops.ElementAccess access
                                && facts.dependence(store, access) != Dependence.CARRIED)) {
                    throw new Obstacle(write, "writes an element that another round may use");
                }
            }
        }
    }
}
