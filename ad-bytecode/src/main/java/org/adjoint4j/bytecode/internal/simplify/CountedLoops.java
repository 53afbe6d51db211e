package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Counts;
import org.jspecify.annotations.Nullable;

/**
 * Finds the loops whose number of rounds is known when they start, and expresses their other counters by the main
 * one. Such a loop runs backwards with no record.
 */
final class CountedLoops extends Rewriter {
    /** The test of a loop is repeated after it, so it must be small. */
    private static final int MAX_REPEATED = 40;

    private static final Helper END = Helper.pure(Counts.class, "end");

    /** A loop that goes on while {@code counter + offset} stands in {@code relation} to {@code bound}. */
    private record Shape(Op test, int staying, int counter, Value offset, Relation relation, Value bound, int step) {}

    /** The tests that are known to go one way in the copy being made. */
    private final Map<Op, Integer> decided = new HashMap<>();

    CountedLoops(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        Integer arm = decided.get(op);
        Shape shape = op.code() == Opcode.LOOP ? shapeOf(op) : null;
        if (arm != null) {
            bind(op.results(), inline(op.regions().get(arm), List.of()));
        } else if (shape != null) {
            bind(op.results(), count(op, shape));
        } else if (op.code() == Opcode.FOR) {
            bind(op.results(), substitute(op));
        } else {
            super.visit(op);
        }
    }

    private static @Nullable Shape shapeOf(Op loop) {
        Region body = loop.body();
        Op goOn = body.yields().get(loop.results().size()).definedBy(Opcode.TEST);
        if (goOn == null || goOn.arg(0).type() != int.class) {
            return null;
        }
        Relation relation = goOn.attribute(Relation.class);
        for (Op op : body.ops()) {
            Op test = op.code() == Opcode.IF ? op.arg(0).definedBy(Opcode.TEST) : null;
            if (test != null && test.args().equals(goOn.args())) {
                Relation tested = test.attribute(Relation.class);
                int staying =
                        tested.equals(relation) ? 0 : tested.negated(false).equals(relation) ? 1 : -1;
                if (staying >= 0 && body.size() - op.regions().get(staying).size() <= MAX_REPEATED) {
                    Shape shape = shapeOf(loop, op, staying, goOn.arg(0), relation, goOn.arg(1));
                    return shape != null
                            ? shape
                            : shapeOf(loop, op, staying, goOn.arg(1), relation.swapped(), goOn.arg(0));
                }
            }
        }
        return null;
    }

    private static @Nullable Shape shapeOf(
            Op loop, Op test, int staying, Value moving, Relation relation, Value bound) {
        for (int i = 0; i < loop.results().size() && bound.owner() != loop.body(); i++) {
            Value param = loop.carried().get(i);
            Value offset = increment(moving, param, loop.body());
            Value next = loop.body().yields().get(i);
            if (next.definer() == test) {
                next = test.regions().get(staying).yields().get(test.results().indexOf(next));
            }
            Value step = offset == null ? null : increment(next, param, loop.body());
            if (offset != null && step != null && step.constant() instanceof Integer by && by != Integer.MIN_VALUE) {
                boolean approaches = by > 0
                        ? relation.less() && !relation.greater()
                        : by < 0 && relation.greater() && !relation.less();
                return approaches ? new Shape(test, staying, i, offset, relation, bound, by) : null;
            }
        }
        return null;
    }

    /** What {@code value} adds to {@code base}, if that is a constant or a value from outside the body. */
    private static @Nullable Value increment(Value value, Value base, Region body) {
        if (value.equals(base)) {
            return Value.of(0);
        }
        Op sum = value.type() == int.class ? value.definedBy(Opcode.ADD) : null;
        Value other = sum == null
                ? null
                : sum.arg(0).equals(base) ? sum.arg(1) : sum.arg(1).equals(base) ? sum.arg(0) : null;
        return other != null && (other.isConstant() || (value.owner() == body && other.owner() != body)) ? other : null;
    }

    private List<Value> count(Op loop, Shape shape) {
        Value start = map(loop.initial().get(shape.counter()));
        Value end = end(start, shape);
        Region body = new Region();
        Value counter = body.addParam(int.class);
        List<Value> params = new ArrayList<>();
        for (Value carried : loop.carried()) {
            params.add(params.size() == shape.counter() ? counter : body.addParam(carried.type()));
        }
        decided.put(shape.test(), shape.staying());
        List<Value> next = builder.within(body, () -> inline(loop.body(), params));
        body.yields().addAll(next.subList(0, params.size()));
        body.yields().remove(shape.counter());
        List<Value> initial = map(loop.initial());
        initial.remove(shape.counter());
        List<Value> last =
                new ArrayList<>(builder.loop(Spec.counted(shape.step()), List.of(start, end), initial, body));
        last.add(shape.counter(), end);
        decided.put(shape.test(), 1 - shape.staying());
        List<Value> results = inline(loop.body(), last).subList(0, params.size());
        decided.remove(shape.test());
        return results;
    }

    private Value end(Value start, Shape shape) {
        Value offset = map(shape.offset());
        Value first = builder.apply(Opcode.ADD, start, offset);
        int beyond = shape.relation().equal() ? Integer.signum(shape.step()) : 0;
        Value last = Math.abs(shape.step()) == 1
                ? builder.extreme(
                        shape.step() > 0 ? "max" : "min",
                        first,
                        builder.apply(Opcode.ADD, map(shape.bound()), Value.of(beyond)))
                : builder.call(END, first, map(shape.bound()), Value.of(beyond), Value.of(shape.step()));
        return builder.apply(Opcode.SUB, last, offset);
    }

    /** A value that grows by the same amount each round is start + rounds × amount, and need not be carried. */
    private List<Value> substitute(Op loop) {
        List<@Nullable Value> amounts = new ArrayList<>();
        for (Value param : loop.carried()) {
            Value next = loop.body().yields().get(amounts.size());
            amounts.add(param.type() == int.class && !next.equals(param) ? increment(next, param, loop.body()) : null);
        }
        if (amounts.stream().allMatch(Objects::isNull)) {
            return copy(loop);
        }
        Region body = new Region();
        loop.body().params().forEach(param -> body.addParam(param.type()));
        Value counter = body.params().get(0);
        body.yields().addAll(builder.within(body, () -> {
            List<Value> params = advanced(
                    loop,
                    amounts,
                    counter,
                    body.params().subList(1, body.params().size()));
            params.add(0, counter);
            return inline(loop.body(), params);
        }));
        List<Value> results = builder.loop(specOf(loop), map(loop.args().subList(0, 2)), map(loop.initial()), body);
        return advanced(loop, amounts, map(loop.arg(1)), results);
    }

    private List<Value> advanced(Op loop, List<@Nullable Value> amounts, Value counter, List<Value> others) {
        Value rounds = builder.rounds(map(loop.arg(0)), counter, loop.attribute(Integer.class));
        List<Value> values = new ArrayList<>(others);
        for (int i = 0; i < values.size(); i++) {
            Value amount = amounts.get(i);
            if (amount != null) {
                values.set(
                        i,
                        builder.apply(
                                Opcode.ADD,
                                builder.apply(Opcode.MUL, rounds, map(amount)),
                                map(loop.initial().get(i))));
            }
        }
        return values;
    }
}
