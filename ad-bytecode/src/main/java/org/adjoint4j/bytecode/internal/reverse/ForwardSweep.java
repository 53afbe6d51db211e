package org.adjoint4j.bytecode.internal.reverse;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.plan.CheckpointPlan;
import org.adjoint4j.bytecode.internal.plan.Layout;
import org.adjoint4j.bytecode.internal.plan.TapePlan;

/** Copies a function's own code, and pushes what the plan says to keep. It also brings those values back. */
final class ForwardSweep extends Rewriter {
    private final TapePlan plan;
    private final SplitMode split;
    /** For a block that is reserved for a whole loop: its array, its first index, and the loop. */
    private final IdentityHashMap<TapeBlock, List<Value>> rooms = new IdentityHashMap<>();

    private final Map<Region, Ops.CountedLoop> loops = new HashMap<>();
    final Checkpointing checkpointing;
    private final SliceCopies sliceCopies;
    private boolean recording = true;

    ForwardSweep(Builder builder, TapePlan plan, SplitMode split) {
        super(builder);
        this.plan = plan;
        this.split = split;
        this.checkpointing = new Checkpointing(builder, this);
        this.sliceCopies = new SliceCopies(builder, plan, this);
    }

    void run(Op op) {
        builder.at(op.location());
        visit(op);
    }

    /** Copies a region that will not be reversed. */
    List<Value> runUnrecorded(Region source, List<Value> args) {
        boolean before = recording;
        recording = false;
        List<Value> yields = inline(source, args);
        recording = before;
        return yields;
    }

    @Override
    protected Op.Spec specOf(Op op) {
        return op instanceof Ops.Invoke call && recording
                ? Op.Spec.invoke(split.forward(call.function())).like(op.spec())
                : op.spec();
    }

    @Override
    protected void visit(Op op) {
        if (op.code() == Opcode.CHECKPOINT || op.is(Op.Flag.UNDO)) {
            return;
        }
        CheckpointPlan checkpoint = plan.checkpoints.get(op);
        if (!recording) {
            super.visit(op);
        } else if (checkpoint != null) {
            checkpointing.forward((Ops.CountedLoop) op, checkpoint);
        } else {
            sliceCopies.before(op);
            if (op instanceof Ops.CountedLoop loop) {
                claimRoom(loop, Opcode.RESERVE);
            }
            super.visit(op);
            sliceCopies.keepAfter(op);
        }
    }

    @Override
    public List<Value> inline(Region source, List<Value> args) {
        if (recording && source.throwsAlways()) {
            return runUnrecorded(source, args);
        }
        List<Value> yields = super.inline(source, args);
        for (Layout.Group group : recording ? plan.layoutOf(source).stored() : List.<Layout.Group>of()) {
            List<Value> room = roomFor(group, Opcode.RESERVE);
            for (int i = 0; i < group.values().size(); i++) {
                Value value = map(group.values().get(i));
                value = value.isFloating() ? builder.convert(value, double.class) : value;
                builder.effect(
                        Op.Spec.of(Opcode.TAPE_WRITE), room.get(0), room.get(1), offset(source, group, i), value);
            }
        }
        return yields;
    }

    /** Pops what all rounds of a loop share. */
    void release(Ops.CountedLoop loop) {
        sliceCopies.release(loop);
        claimRoom(loop, Opcode.RELEASE);
    }

    private void claimRoom(Ops.CountedLoop loop, Opcode code) {
        loops.put(loop.body(), loop);
        for (Layout.Group group : plan.layoutOf(loop.body()).stored()) {
            if (group.forWholeLoop()) {
                rooms.put(group.block(), room(code, group.block(), loop.rounds(builder, this::map)));
            }
        }
    }

    /** Binds a region's values again, for its reverse. A loop's counter must be bound already. */
    void recover(Region source) {
        Layout layout = plan.layoutOf(source);
        for (Layout.Group group : layout.stored()) {
            List<Value> room = roomFor(group, Opcode.RELEASE);
            for (int i = 0; i < group.values().size(); i++) {
                Value original = group.values().get(i);
                Value value = read(room, offset(source, group, i));
                if (original.type().isArray()) {
                    value = builder.value(
                            Op.Spec.of(Opcode.CAST, original.type(), Op.Flag.SAFE), original.type(), value);
                }
                bind(original, original.isFloating() ? builder.convert(value, original.type()) : value);
            }
        }
        layout.sliced().forEach(load -> bind(load.result(), sliceCopies.readAgain(load)));
        for (Op op : layout.recomputed()) {
            builder.at(op.location());
            Op.Spec spec = op.hasEffect() ? op.spec().with(Op.Flag.SAFE) : op.spec();
            List<Value> args = map(op instanceof Ops.Linearized linearized ? List.of(linearized.value()) : op.args());
            bind(op.results(), op instanceof Ops.Linearized ? args : copy(spec, op, args));
        }
    }

    Value read(List<Value> room, Value index) {
        Value array = room.get(0);
        return builder.value(Op.Spec.of(Opcode.TAPE_READ), array.type().componentType(), array, room.get(1), index);
    }

    /** Computes a value ahead of its place, from the operations that have not run yet. */
    Value early(Value value, Set<Op> pending) {
        Op op = value.definer();
        if (op == null || !pending.contains(op)) {
            return map(value);
        }
        List<Value> args = op.args().stream().map(arg -> early(arg, pending)).toList();
        return copy(op.hasEffect() || op.is(Op.Flag.SAFE) ? op.spec().speculated() : op.spec(), op, args)
                .get(0);
    }

    private List<Value> roomFor(Layout.Group group, Opcode code) {
        return group.forWholeLoop()
                ? Objects.requireNonNull(rooms.get(group.block()))
                : room(code, group.block(), Value.of(1));
    }

    List<Value> room(Opcode code, TapeBlock block, Value rounds) {
        return builder.emit(
                Op.Spec.of(code, block), List.of(rounds), List.of(block.type().arrayType(), int.class));
    }

    private Value offset(Region source, Layout.Group group, int entry) {
        if (!group.forWholeLoop()) {
            return Value.of(entry);
        }
        Ops.CountedLoop loop = Objects.requireNonNull(loops.get(source));
        Value round = loop.roundsTo(map(loop.counter()), builder, this::map);
        if (plan.strategy.planar() && source.isStraight()) {
            return builder.add(round, builder.mul(loop.rounds(builder, this::map), entry));
        }
        return builder.add(builder.mul(round, group.values().size()), entry);
    }
}
