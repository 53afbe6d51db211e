package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Flattens the branches that need not be there, and drops what a loop carries unchanged. */
final class Branches extends Rewriter {
    private static final int MAX_SPECULATED = 4;

    private final Map<Value, Boolean> known = new HashMap<>();

    Branches(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        bind(
                op.results(),
                op.isLoop() ? loop(op) : op.code() == Opcode.IF && !op.is(Flag.LOCKED) ? branch(op) : copy(op));
    }

    private List<Value> branch(Op op) {
        Value condition = map(op.arg(0));
        Region then = op.regions().get(0);
        Region otherwise = op.regions().get(1);
        Boolean outcome = condition.isConstant() ? Boolean.valueOf(!condition.is(0)) : known.get(condition);
        if (outcome != null) {
            return inline(outcome ? then : otherwise, List.of());
        }
        if (then.throwsAlways() != otherwise.throwsAlways()) {
            Region failing = arm(condition, then.throwsAlways(), op);
            failing.yields().clear();
            builder.branch(
                    condition,
                    then.throwsAlways() ? failing : new Region(),
                    then.throwsAlways() ? new Region() : failing);
            return inline(then.throwsAlways() ? otherwise : then, List.of());
        }
        if (isCheap(then) && isCheap(otherwise) && op.results().stream().allMatch(result -> isSelectable(op, result))) {
            List<Value> first = inline(then, List.of());
            List<Value> second = inline(otherwise, List.of());
            return select(condition, first, second, i -> true, List.of());
        }
        Region first = arm(condition, true, op);
        Region second = arm(condition, false, op);
        List<Value> a = List.copyOf(first.yields());
        List<Value> b = List.copyOf(second.yields());
        List<Value> merged = builder.branch(specOf(op), List.of(condition), first, second);
        return select(
                condition,
                a,
                b,
                i -> isSelectable(op, op.results().get(i))
                        && a.get(i).owner() != first
                        && b.get(i).owner() != second,
                merged);
    }

    private List<Value> select(
            Value condition, List<Value> a, List<Value> b, Predicate<Integer> wanted, List<Value> others) {
        List<Value> results = new ArrayList<>();
        for (int i = 0; i < a.size(); i++) {
            results.add(
                    !wanted.test(i)
                            ? others.get(i)
                            : a.get(i).isUndefined()
                                    ? b.get(i)
                                    : b.get(i).isUndefined()
                                            ? a.get(i)
                                            : builder.select(condition, a.get(i), b.get(i)));
        }
        return results;
    }

    private Region arm(Value condition, boolean outcome, Op op) {
        known.put(condition, outcome);
        Region arm = copyRegion(op.regions().get(outcome ? 0 : 1));
        known.remove(condition);
        return arm;
    }

    private static boolean isCheap(Region arm) {
        return arm.ops().size() <= MAX_SPECULATED
                && arm.ops().stream()
                        .allMatch(op -> op.isPure()
                                && op.isSpeculable()
                                && !op.is(Flag.SAFE)
                                && op.code() != Opcode.RUNTIME
                                && op.results().stream()
                                        .allMatch(result -> !result.isFloating() || op.code() == Opcode.SELECT));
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

    private List<Value> loop(Op op) {
        Region source = op.body();
        int bounds = op.args().size() - op.results().size();
        Region body = new Region();
        List<Value> params = new ArrayList<>(bounds == 0 ? List.of() : List.of(body.addParam(int.class)));
        List<Value> initial = new ArrayList<>();
        BitSet changing = new BitSet();
        for (int i = 0; i < op.results().size(); i++) {
            Value start = map(op.initial().get(i));
            Value next = source.yields().get(i);
            changing.set(
                    i,
                    !next.equals(op.carried().get(i))
                            && !next.equals(op.initial().get(i)));
            params.add(changing.get(i) ? body.addParam(op.results().get(i).type()) : start);
            if (changing.get(i)) {
                initial.add(start);
            }
        }
        List<Value> yields = builder.within(body, () -> inline(source, params));
        for (int i = 0; i < yields.size(); i++) {
            if (i >= op.results().size() || changing.get(i)) {
                body.yields().add(yields.get(i));
            }
        }
        Iterator<Value> kept = builder.loop(specOf(op), map(op.args().subList(0, bounds)), initial, body)
                .iterator();
        List<Value> results = new ArrayList<>();
        for (int i = 0; i < op.results().size(); i++) {
            results.add(changing.get(i) ? kept.next() : map(op.initial().get(i)));
        }
        return results;
    }
}
