package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** Writes the adjoint code of regions whose forward sweep has been recorded. */
final class ReverseSweep {
    static final Helper REVERSE_COPY = Helper.effect(Frame.class, "reverseCopy");
    private static final Helper SEED_OUTPUT = Helper.effect(Frame.class, "seedOutput");

    private final Builder builder;
    private final TapePlan plan;
    private final Halves halves;
    private final ForwardSweep forward;
    private final JointSweep joint;

    ReverseSweep(Builder builder, TapePlan plan, Halves halves) {
        this.builder = builder;
        this.plan = plan;
        this.halves = halves;
        this.forward = new ForwardSweep(builder, plan, halves);
        this.joint = new JointSweep(builder, plan, halves, forward, this);
    }

    ForwardSweep forward() {
        return forward;
    }

    JointSweep joint() {
        return joint;
    }

    /** Reverses a region, given the adjoints of what it yields. */
    Adjoints region(Region source, List<Value> seeds) {
        Adjoints adjoints = new Adjoints(builder, plan.activity);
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
        Shadowed access = Shadowed.of(op);
        Replay replay = plan.replays.get(op);
        if (op.is(Flag.UNDO)) {
            builder.emit(op.spec(), forward.map(op.args()), List.of());
        } else if (access != null) {
            memory(op, access, adjoints);
        } else if (replay != null) {
            forward.checkpointing().reverse(op, replay, joint, adjoints);
        } else {
            switch (op.code()) {
                case IF -> branch(op, adjoints);
                case FOR, LOOP -> loop(op, adjoints);
                case INVOKE -> invoke(op, adjoints);
                case COPY -> builder.call(REVERSE_COPY, forward.map(Shadowed.ofCopy(op)));
                case OUTPUT -> builder.call(SEED_OUTPUT, forward.map(op.arg(1)));
                default -> arithmetic(op, adjoints.multipleOf(op.result()), adjoints);
            }
        }
    }

    private void arithmetic(Op op, Multiple adjoint, Adjoints adjoints) {
        if (adjoint.isZero()) {
            return;
        }
        switch (op.code()) {
            case SUB -> {
                adjoints.add(op.arg(0), adjoint);
                adjoints.add(op.arg(1), adjoint.negated());
            }
            case NEG -> adjoints.add(op.arg(0), adjoint.negated());
            case MUL, TIMES -> {
                chain(op.arg(0), adjoint, op.arg(1), adjoints);
                chain(op.arg(1), adjoint, op.arg(0), adjoints);
            }
            case LINEARIZED -> {
                for (int i = 1; i < op.args().size(); i += 2) {
                    chain(op.arg(i), adjoint, op.arg(i + 1), adjoints);
                }
            }
            case SELECT -> {
                adjoints.add(op.arg(1), builder.select(forward.map(op.arg(0)), adjoint.apply(builder), Adjoints.ZERO));
                adjoints.add(op.arg(2), builder.select(forward.map(op.arg(0)), Adjoints.ZERO, adjoint.apply(builder)));
            }
            default -> Linear.operandsOf(op).forEach(operand -> adjoints.add(operand, adjoint));
        }
    }

    private void chain(Value operand, Multiple adjoint, Value partial, Adjoints adjoints) {
        if (plan.activity.isActive(operand)) {
            adjoints.addProduct(operand, adjoint, builder.convert(forward.map(partial), double.class));
        }
    }

    private void memory(Op op, Shadowed access, Adjoints adjoints) {
        Op increment = plan.increments.get(op);
        Value stored = increment != null ? TapePlan.addend(increment, op) : access.stored();
        if (stored == null ? adjoints.of(op.result()).is(0) : increment != null && !plan.activity.isActive(stored)) {
            return;
        }
        Value shadow = forward.map(access.shadow());
        Value index = forward.map(access.index());
        if (stored == null) {
            builder.emit(
                    Shadowed.beside(op, Opcode.ADJOINT_ADD),
                    List.of(shadow, index, adjoints.of(op.result())),
                    List.of());
            return;
        }
        Value adjoint = builder.value(Spec.of(Opcode.ADJOINT_GET), double.class, shadow, index);
        if (increment == null && op.code() != Opcode.INIT_FIELD) {
            builder.effect(Spec.of(Opcode.ADJOINT_SET), shadow, index, Adjoints.ZERO);
        }
        adjoints.add(
                stored,
                increment != null && increment.code() == Opcode.SUB ? builder.apply(Opcode.NEG, adjoint) : adjoint);
    }

    private void invoke(Op op, Adjoints adjoints) {
        Function callee = op.attribute(Function.class);
        Function half = halves.reverse(callee);
        List<Value> args = new ArrayList<>();
        halves.neededParams(callee).stream().forEach(i -> args.add(forward.map(op.arg(i))));
        callee.activeResults().stream()
                .forEach(i -> args.add(adjoints.of(op.results().get(i))));
        List<Value> results = builder.emit(Spec.invoke(half), args, half.resultTypes());
        adjoints.add(callee.activeParams().stream().mapToObj(op::arg).toList(), results);
    }

    private void branch(Op op, Adjoints adjoints) {
        Value condition = forward.map(op.arg(0));
        List<Value> seeds = adjoints.of(op.results());
        List<Region> arms = List.of(new Region(), new Region());
        List<Map<Value, Value>> terms = new ArrayList<>();
        for (Region source : op.regions()) {
            terms.add(builder.within(
                    arms.get(terms.size()), () -> region(source, seeds).outside(source)));
        }
        builder.merge(
                        Spec.of(Opcode.IF),
                        List.of(condition),
                        arms.get(0),
                        terms.get(0),
                        arms.get(1),
                        terms.get(1),
                        none -> Adjoints.ZERO)
                .forEach(adjoints::add);
    }

    private void loop(Op op, Adjoints adjoints) {
        Region source = op.body();
        Region body = new Region();
        Value counter = body.addParam(op.code() == Opcode.FOR ? int.class : long.class)
                .named(op.code() == Opcode.FOR ? null : "rounds");
        List<Integer> active = plan.activity.activeCarried(op);
        List<Value> seeds = new ArrayList<>(Collections.nCopies(op.results().size(), Adjoints.ZERO));
        active.forEach(i -> seeds.set(
                i,
                body.addParam(double.class).named(Adjoints.nameOf(op.carried().get(i)))));
        List<Value> initial = new ArrayList<>(
                active.stream().map(i -> adjoints.of(op.results().get(i))).toList());
        if (op.code() == Opcode.FOR) {
            forward.release(op);
            forward.bind(source.params().get(0), counter);
        }
        Map<Value, Value> outside = builder.within(body, () -> {
            Adjoints inner = region(source, seeds);
            active.forEach(i -> body.yields().add(inner.of(op.carried().get(i))));
            return inner.outside(source);
        });
        List<Value> results;
        if (op.code() == Opcode.FOR) {
            int step = op.attribute(Integer.class);
            List<Value> bounds = forward.map(op.args().subList(0, 2));
            if (!Commuting.roundsOf(op, plan)) {
                bounds = List.of(
                        builder.apply(Opcode.SUB, bounds.get(1), Value.of(step)),
                        builder.apply(Opcode.SUB, bounds.get(0), Value.of(step)));
                step = -step;
            }
            results = adjoints.closeLoop(Spec.counted(step, Flag.REVERSE), bounds, initial, body, outside, List.of());
        } else {
            Value left = builder.within(body, () -> builder.apply(Opcode.SUB, counter, Value.of(1L)));
            Value goOn = builder.within(body, () -> builder.test(Relation.GT, left, Value.of(0L)));
            body.yields().add(0, left);
            initial.add(0, forward.map(RoundCounting.roundsOf(op)));
            results = adjoints.closeLoop(Spec.of(Opcode.LOOP), List.of(), initial, body, outside, List.of(goOn))
                    .subList(1, initial.size());
        }
        adjoints.add(active.stream().map(op.initial()::get).toList(), results);
    }
}
