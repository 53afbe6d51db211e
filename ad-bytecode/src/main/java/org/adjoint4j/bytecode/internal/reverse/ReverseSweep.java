package org.adjoint4j.bytecode.internal.reverse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.plan.CheckpointPlan;
import org.adjoint4j.bytecode.internal.plan.RoundCounting;
import org.adjoint4j.bytecode.internal.plan.TapePlan;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** Writes the adjoint code of regions whose forward sweep has been recorded. */
final class ReverseSweep {

    private static final Helper SEED_OUTPUT = Helper.effect(Frame.class, "seedOutput");

    private final Builder builder;
    private final TapePlan plan;
    private final SplitMode split;
    final ForwardSweep forward;
    final JointSweep joint;

    ReverseSweep(Builder builder, TapePlan plan, SplitMode split) {
        this.builder = builder;
        this.plan = plan;
        this.split = split;
        this.forward = new ForwardSweep(builder, plan, split);
        this.joint = new JointSweep(builder, plan, split, forward, this);
    }

    /** Reverses a region, given the adjoints of what it yields. */
    Adjoints region(Region source, List<Value> seeds) {
        Adjoints adjoints = new Adjoints(builder, plan);
        if (!source.throwsAlways()) {
            forward.recover(source);
            adjoints.add(source.yields(), seeds);
            for (int i = source.ops().size() - 1; i >= 0; i--) {
                reverse(source.ops().get(i), adjoints);
            }
        }
        return adjoints;
    }

    void reverse(Op op, Adjoints adjoints) {
        if (!plan.activity.isReversed(op)) {
            return;
        }
        builder.at(op.location());
        Runnable step = switch (op.role()) {
            case ARITHMETIC -> () -> arithmetic(op, adjoints.scaledOf(op.result()), adjoints);
            case ACCESS -> () -> access((Ops.HeapAccess) op, adjoints);
            case COPY -> () -> builder.call(BulkCalls.REVERSE_COPY, forward.map(((Ops.Copy) op).betweenShadows()));
            case OUTPUT -> () -> builder.call(SEED_OUTPUT, forward.map(((Ops.Output) op).shadow()));
            case INVOKE -> () -> invoke((Ops.Invoke) op, adjoints);
            case BRANCH -> () -> branch((Ops.Branch) op, adjoints);
            case LOOP -> () -> loop((Ops.Loop) op, adjoints);
            case PASSIVE, SHADOW, ROOM, TAPE -> throw new IllegalStateException(op.code() + " has no reverse");
        };
        step.run();
    }

    private void arithmetic(Op op, ScaledValue adjoint, Adjoints adjoints) {
        for (Linear.Term term : Linear.termsOf(op)) {
            if (adjoint.isZero() || !plan.activity.isActive(term.operand())) {
                continue;
            }
            if (term.isConditional()) {
                adjoints.add(term.operand(), term.applyTo(adjoint.apply(builder), builder, forward::map));
            } else {
                adjoints.addProduct(
                        term.operand(), adjoint, builder.convert(forward.map(term.coefficient()), double.class));
            }
        }
    }

    private void access(Ops.HeapAccess access, Adjoints adjoints) {
        if (access.is(Op.Flag.UNDO)) {
            builder.emit(access.spec(), forward.map(access.args()), List.of());
            return;
        }
        if (access.isRead() ? adjoints.of(access.result()).is(0) : plan.isIdle(access)) {
            return;
        }
        Value shadow = forward.map(access.shadow());
        Value index = forward.map(access.index());
        if (access.isRead()) {
            builder.effect(access.beside(Opcode.ADJOINT_ADD), shadow, index, adjoints.of(access.result()));
            return;
        }
        Value adjoint = builder.value(Op.Spec.of(Opcode.ADJOINT_GET), double.class, shadow, index);
        Linear.Term increment = plan.increments.get(access);
        if (increment != null) {
            adjoints.add(increment.operand(), increment.applyTo(adjoint, builder, forward::map));
            return;
        }
        if (access.code() != Opcode.INIT_FIELD) {
            builder.effect(Op.Spec.of(Opcode.ADJOINT_SET), shadow, index, Adjoints.ZERO);
        }
        adjoints.add(access.stored(), adjoint);
    }

    private void invoke(Ops.Invoke op, Adjoints adjoints) {
        Function callee = op.function();
        Function half = split.reverse(callee);
        List<Value> args = forward.map(Function.pick(op.args(), split.neededParams(callee)));
        args.addAll(adjoints.of(callee.activeOfResults(op.results())));
        List<Value> results = builder.emit(Op.Spec.invoke(half), args, half.resultTypes());
        adjoints.add(callee.activeOfParams(op.args()), results);
    }

    private void branch(Ops.Branch op, Adjoints adjoints) {
        Value condition = forward.map(op.condition());
        List<Value> seeds = adjoints.of(op.results());
        Builder.Arm<Value> then = builder.arm(() -> region(op.then(), seeds).outside(op.then()));
        Builder.Arm<Value> otherwise =
                builder.arm(() -> region(op.otherwise(), seeds).outside(op.otherwise()));
        builder.merge(Op.Spec.of(Opcode.IF), List.of(condition), then, otherwise, none -> Adjoints.ZERO)
                .forEach(adjoints::add);
    }

    private void loop(Ops.Loop op, Adjoints adjoints) {
        CheckpointPlan checkpoint = plan.checkpoints.get(op);
        if (checkpoint != null) {
            forward.checkpointing.reverse((Ops.CountedLoop) op, checkpoint, joint, adjoints);
            return;
        }
        Region body = new Region();
        Value counter = op instanceof Ops.CountedLoop
                ? body.addParam(int.class)
                : body.addParam(long.class).named("rounds");
        BitSet active = plan.activity.activeCarried(op);
        List<Value> seeds = new ArrayList<>();
        for (Value carried : op.carried()) {
            Value seed = active.get(seeds.size()) ? body.addParam(double.class) : Adjoints.ZERO;
            seeds.add(seed.named(Adjoints.nameOf(carried)));
        }
        List<Value> initial = new ArrayList<>(adjoints.of(Function.pick(op.results(), active)));
        if (op instanceof Ops.CountedLoop loop) {
            forward.release(loop);
            forward.bind(loop.counter(), counter);
        }
        Map<Value, Value> outside = builder.within(body, () -> {
            Adjoints inner = region(op.body(), seeds);
            body.yields().addAll(inner.of(Function.pick(op.carried(), active)));
            return inner.outside(op.body());
        });
        List<Value> results;
        if (op instanceof Ops.CountedLoop loop) {
            int step = loop.step();
            List<Value> bounds = forward.map(op.bounds());
            if (!plan.runsForwards(loop)) {
                bounds =
                        List.of(builder.sub(bounds.get(1), Value.of(step)), builder.sub(bounds.get(0), Value.of(step)));
                step = -step;
            }
            results = adjoints.closeLoop(Op.Spec.counted(step, Op.Flag.REVERSE), bounds, initial, body, outside);
        } else {
            Value left = builder.within(body, () -> builder.sub(counter, Value.of(1L)));
            body.yields().add(builder.within(body, () -> builder.test(Relation.GT, left, Value.of(0L))));
            body.yields().add(0, left);
            initial.add(0, forward.map(RoundCounting.roundsOf(op)));
            results = adjoints.closeLoop(Op.Spec.of(Opcode.LOOP), List.of(), initial, body, outside)
                    .subList(1, initial.size());
        }
        adjoints.add(Function.pick(op.initial(), active), results);
    }
}
