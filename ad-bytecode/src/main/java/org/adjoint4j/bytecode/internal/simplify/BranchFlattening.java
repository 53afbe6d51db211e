package org.adjoint4j.bytecode.internal.simplify;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Flattens the branches that need not be there, and drops what a loop carries unchanged. */
public final class BranchFlattening extends Rewriter {
    /** Both arms of a selection always run, so each may hold only a few operations. */
    private static final int MAX_SPECULATED = 4;

    private final Map<Value, Boolean> known = new HashMap<>();

    public BranchFlattening(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        if (op instanceof Ops.Branch branch && !op.is(Op.Flag.LOCKED)) {
            bind(op.results(), branch(branch));
        } else {
            bind(op.results(), op instanceof Ops.Loop loop ? loop(loop) : copy(op));
        }
    }

    private List<Value> branch(Ops.Branch op) {
        Value condition = map(op.condition());
        Region then = op.then();
        Region otherwise = op.otherwise();
        Boolean outcome = condition.isConstant() ? Boolean.valueOf(!condition.is(0)) : known.get(condition);
        if (outcome != null) {
            return inline(outcome ? then : otherwise, List.of());
        }
        if (then.throwsAlways() != otherwise.throwsAlways()) {
            Region failing = arm(condition, then.throwsAlways(), op);
            failing.yields().clear();
            Region empty = new Region();
            builder.branch(condition, then.throwsAlways() ? failing : empty, then.throwsAlways() ? empty : failing);
            return inline(then.throwsAlways() ? otherwise : then, List.of());
        }
        if (isCheap(then) && isCheap(otherwise) && op.results().stream().allMatch(result -> isSelectable(op, result))) {
            List<Value> values = inline(then, List.of());
            Iterator<Value> others = inline(otherwise, List.of()).iterator();
            values.replaceAll(value -> select(condition, value, others.next()));
            return values;
        }
        Region first = arm(condition, true, op);
        Region second = arm(condition, false, op);
        List<Value> a = List.copyOf(first.yields());
        List<Value> b = List.copyOf(second.yields());
        List<Value> merged = builder.branch(specOf(op), List.of(condition), first, second);
        for (int i = 0; i < merged.size(); i++) {
            if (isSelectable(op, op.result(i))
                    && a.get(i).owner() != first
                    && b.get(i).owner() != second) {
                merged.set(i, select(condition, a.get(i), b.get(i)));
            }
        }
        return merged;
    }

    private Value select(Value condition, Value a, Value b) {
        return a.isUndefined() ? b : b.isUndefined() ? a : builder.select(condition, a, b);
    }

    private Region arm(Value condition, boolean outcome, Op op) {
        known.put(condition, outcome);
        Region arm = copyRegion(op.regions().get(outcome ? 0 : 1));
        known.remove(condition);
        return arm;
    }

    private static boolean isCheap(Region arm) {
        return arm.ops().size() <= MAX_SPECULATED && arm.ops().stream().allMatch(BranchFlattening::isCheap);
    }

    private static boolean isCheap(Op op) {
        boolean harmless = op.isPure() && op.isSpeculable() && !op.is(Op.Flag.SAFE) && !(op instanceof Ops.RuntimeCall);
        return harmless && (op.code() == Opcode.SELECT || op.results().stream().noneMatch(Value::isFloating));
    }

    /** A value that may have a derivative or a shadow keeps its branch. */
    private static boolean isSelectable(Op branch, Value result) {
        int index = branch.results().indexOf(result);
        return !result.isReference()
                && (!result.isFloating()
                        || branch.regions().stream()
                                .map(arm -> arm.yields().get(index))
                                .allMatch(value -> value.isConstant() || value.definedBy(Opcode.SELECT) != null));
    }

    private List<Value> loop(Ops.Loop loop) {
        BitSet changing = new BitSet();
        for (int i = 0; i < loop.results().size(); i++) {
            Value next = loop.next().get(i);
            changing.set(
                    i, !List.of(loop.carried().get(i), loop.initial().get(i)).contains(next));
        }
        List<Class<?>> types = Op.typesOf(Function.pick(loop.results(), changing));
        return withFixed(loop, changing, reshape(loop, map(Function.pick(loop.initial(), changing)), types, carried -> {
            bind(loop.carried(), withFixed(loop, changing, carried));
            visitAll(loop.body());
            return map(Function.pick(loop.next(), changing));
        }));
    }

    /** The given values at the positions that change, and the initial ones between them. */
    private List<Value> withFixed(Ops.Loop loop, BitSet changing, List<Value> values) {
        List<Value> all = map(loop.initial());
        for (int i = changing.nextSetBit(0), k = 0; i >= 0; i = changing.nextSetBit(i + 1)) {
            all.set(i, values.get(k++));
        }
        return all;
    }
}
