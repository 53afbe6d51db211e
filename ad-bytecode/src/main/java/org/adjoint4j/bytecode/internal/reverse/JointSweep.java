package org.adjoint4j.bytecode.internal.reverse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.plan.Seed;
import org.adjoint4j.bytecode.internal.plan.TapePlan;

/** Writes a region and then its adjoint in one scope, with the adjoints of its fused parts in between. */
final class JointSweep {
    /** What the region yields, the adjoints that it adds, and the sums of those for outer values. */
    record Result(List<Value> yields, Adjoints adjoints, Map<Value, Value> outside) {}

    private final Builder builder;
    private final TapePlan plan;
    private final ForwardSweep forward;
    private final ReverseSweep reverse;

    private final SplitMode split;

    JointSweep(Builder builder, TapePlan plan, SplitMode split, ForwardSweep forward, ReverseSweep reverse) {
        this.split = split;
        this.builder = builder;
        this.plan = plan;
        this.forward = forward;
        this.reverse = reverse;
    }

    Result region(Region source, List<Value> args, List<Value> seeds) {
        Adjoints adjoints = new Adjoints(builder, plan);
        if (source.throwsAlways()) {
            return new Result(forward.runUnrecorded(source, args), adjoints, new LinkedHashMap<>());
        }
        forward.bind(source.params(), args);
        Set<Op> pending = new HashSet<>(source.ops());
        for (Op op : source.ops()) {
            List<Seed> formulas = plan.fused.get(op);
            if (formulas == null) {
                forward.run(op);
            } else {
                builder.at(op.location());
                List<Value> known = new ArrayList<>();
                formulas.forEach(seed -> known.add(evaluate(seed, seeds, pending)));
                forward.bind(op.results(), fuse(op, known, adjoints));
            }
            pending.remove(op);
        }
        List<Value> yields = forward.map(source.yields());
        adjoints.add(source.yields(), seeds);
        for (int i = source.ops().size() - 1; i >= 0; i--) {
            if (!plan.fused.containsKey(source.ops().get(i))) {
                reverse.reverse(source.ops().get(i), adjoints);
            }
        }
        return new Result(yields, adjoints, adjoints.outside(source));
    }

    private Value evaluate(Seed seed, List<Value> given, Set<Op> pending) {
        if (seed instanceof Seed.Scaled scaled) {
            Value factor = builder.convert(forward.early(scaled.factor(), pending), double.class);
            return builder.apply(Opcode.TIMES, evaluate(scaled.seed(), given, pending), factor);
        }
        if (seed instanceof Seed.Sum sum) {
            return builder.add(evaluate(sum.left(), given, pending), evaluate(sum.right(), given, pending));
        }
        return seed instanceof Seed.Given position && position.position() < given.size()
                ? given.get(position.position())
                : Adjoints.ZERO;
    }

    private List<Value> fuse(Op op, List<Value> seeds, Adjoints adjoints) {
        if (op instanceof Ops.Invoke call) {
            return invoke(call, seeds, adjoints);
        }
        return op instanceof Ops.Loop loop ? loop(loop, seeds, adjoints) : branch((Ops.Branch) op, seeds, adjoints);
    }

    private List<Value> invoke(Ops.Invoke op, List<Value> seeds, Adjoints adjoints) {
        Function callee = op.function();
        Function joint = split.joint(callee);
        List<Value> args = forward.map(op.args());
        args.addAll(callee.activeOfResults(seeds));
        List<Value> results = builder.emit(Op.Spec.invoke(joint).like(op.spec()), args, joint.resultTypes());
        adjoints.add(
                callee.activeOfParams(op.args()), results.subList(op.results().size(), results.size()));
        return results.subList(0, op.results().size());
    }

    private List<Value> loop(Ops.Loop op, List<Value> seeds, Adjoints adjoints) {

        Region body = op.body().blank();
        checkScratch(op);
        Result round = builder.within(body, () -> {
            Result result = region(op.body(), List.copyOf(body.params()), seeds);
            checkScratch(op);
            return result;
        });
        body.yields().addAll(round.yields());
        adjoints.add(op.initial(), seeds);
        Op.Spec spec = op.spec().with(Op.Flag.JOINT);
        return adjoints.closeLoop(spec, forward.map(op.bounds()), forward.map(op.initial()), body, round.outside());
    }

    private void checkScratch(Op loop) {
        plan.scratchOf(loop).forEach(shadow -> builder.call(BulkCalls.SPENT, forward.map(shadow)));
    }

    private List<Value> branch(Ops.Branch op, List<Value> seeds, Adjoints adjoints) {
        Builder.Arm<Value> then = builder.arm(() -> arm(op, op.then(), seeds));
        Builder.Arm<Value> otherwise = builder.arm(() -> arm(op, op.otherwise(), seeds));
        Map<Value, Value> merged =
                builder.merge(op.spec(), forward.map(op.args()), then, otherwise, none -> Adjoints.ZERO);
        List<Value> results = op.results().stream()
                .map(result -> Objects.requireNonNull(merged.remove(result)))
                .toList();
        merged.forEach(adjoints::add);
        return results;
    }

    /** The adjoints that an arm adds, by the outer value, and what it yields, by the branch's result. */
    private Map<Value, Value> arm(Ops.Branch op, Region source, List<Value> seeds) {
        Result arm = region(source, List.of(), seeds);
        for (int i = 0; i < op.results().size(); i++) {
            arm.outside().put(op.result(i), arm.yields().get(i));
        }
        return arm.outside();
    }
}
