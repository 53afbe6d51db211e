package org.adjoint4j.bytecode.internal.reverse;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.plan.CheckpointPlan;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.adjoint4j.bytecode.internal.runtime.Snapshots;

/** Writes the two sweeps of a loop that is reversed from snapshots. {@link Snapshots} follows the schedule. */
final class Checkpointing {
    private static final Helper BEGIN = Helper.effect(Frame.class, "beginSnapshots");
    private static final Helper RESUME = Helper.effect(Frame.class, "resumeSnapshots");
    private static final Helper KEEP = Helper.effect(Snapshots.class, "keep");
    private static final Helper BEFORE_STEP = Helper.effect(Snapshots.class, "beforeStep");
    private static final Helper REWIND = Helper.effect(Snapshots.class, "rewind");
    private static final Helper FINISH = Helper.effect(Snapshots.class, "finish");

    private final Builder builder;
    private final ForwardSweep forward;

    Checkpointing(Builder builder, ForwardSweep forward) {
        this.builder = builder;
        this.forward = forward;
    }

    void forward(Ops.CountedLoop loop, CheckpointPlan checkpoint) {
        Value steps = forward.map(loop.end());
        Value count = forward.map(checkpoint.marker().arg(0));
        Value snapshots =
                builder.call(BEGIN, steps, count, Value.of(checkpoint.block().id()));
        checkpoint
                .arrays()
                .forEach((array, shadow) -> builder.call(KEEP, snapshots, forward.map(array), forward.map(shadow)));
        advance(loop, snapshots, Value.of(0), steps);
    }

    void reverse(Ops.CountedLoop loop, CheckpointPlan checkpoint, JointSweep joint, Adjoints adjoints) {
        Value snapshots = builder.call(RESUME);
        Memory restores = Memory.writing(checkpoint.cells());
        Region body = new Region();
        Value step = body.addParam(int.class);
        JointSweep.Result round = builder.within(body, () -> {
            Value from = builder.value(Op.Spec.runtime(REWIND).with(restores), int.class, snapshots, step);
            advance(loop, snapshots, from, step);
            return joint.region(loop.body(), List.of(step), List.of());
        });
        List<Value> bounds = List.of(builder.sub(forward.map(loop.end()), Value.of(1)), Value.of(-1));
        adjoints.closeLoop(Op.Spec.counted(-1, Op.Flag.JOINT), bounds, List.of(), body, round.outside());
        builder.emit(Op.Spec.runtime(FINISH).with(restores), List.of(snapshots), List.of());
    }

    private void advance(Ops.CountedLoop loop, Value snapshots, Value from, Value to) {
        Region body = new Region();
        Value step = body.addParam(int.class);
        builder.within(body, () -> {
            builder.call(BEFORE_STEP, snapshots, step);
            return forward.runUnrecorded(loop.body(), List.of(step));
        });
        builder.loop(Op.Spec.counted(1, Op.Flag.JOINT), List.of(from, to), List.of(), body);
    }
}
