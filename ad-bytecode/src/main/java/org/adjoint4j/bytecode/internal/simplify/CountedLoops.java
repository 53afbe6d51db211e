package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.runtime.Counts;
import org.jspecify.annotations.Nullable;

/**
 * Finds the loops whose number of rounds is known when they start, and expresses their other counters by the main
 * one. Such a loop runs backwards with no record.
 */
public final class CountedLoops extends Rewriter {
    /** The test of a loop is repeated after it, so it must be small. */
    private static final int MAX_REPEATED = 40;

    private static final Helper END = Helper.pure(Counts.class, "end");

    /** A loop that goes on while {@code counter + offset} stands in {@code relation} to {@code bound}. */
    private record Shape(
            Ops.Branch test, int staying, int counter, Value offset, Relation relation, Value bound, int step) {}

    /** The tests that are known to go one way in the copy being made. */
    private final Map<Op, Integer> decided = new HashMap<>();

    private final PassManager passes;

    public CountedLoops(Builder builder, PassManager passes) {
        super(builder);
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        Integer arm = decided.get(op);
        if (arm != null) {
            bind(op.results(), inline(op.regions().get(arm), List.of()));
        } else if (op instanceof Ops.CountedLoop loop) {
            bind(op.results(), substitute(loop));
        } else if (op instanceof Ops.Loop loop) {
            Shape shape = passes.attempt(Pass.COUNTED_LOOPS, loop, () -> shapeOf(loop));
            bind(op.results(), shape != null ? count(loop, shape) : copy(loop));
        } else {
            super.visit(op);
        }
    }

    private static Shape shapeOf(Ops.Loop loop) throws Obstacle {
        if (!(loop.goOn().get(0).definer() instanceof Ops.Test goOn)
                || goOn.arg(0).type() != int.class) {
            throw new Obstacle("its end is not decided by one comparison of ints");
        }
        Relation relation = goOn.relation();
        for (Op op : loop.body().ops()) {
            if (op instanceof Ops.Branch exit
                    && exit.condition().definer() instanceof Ops.Test test
                    && test.args().equals(goOn.args())) {
                int staying = List.of(relation, relation.negated(false)).indexOf(test.relation());
                if (staying >= 0
                        && loop.body().size() - op.regions().get(staying).size() <= MAX_REPEATED) {
                    Shape shape = shapeOf(loop, exit, staying, goOn.arg(0), relation, goOn.arg(1));
                    shape = shape != null
                            ? shape
                            : shapeOf(loop, exit, staying, goOn.arg(1), relation.swapped(), goOn.arg(0));
                    if (shape == null) {
                        throw new Obstacle("no variable moves by a constant step towards a fixed bound");
                    }
                    return shape;
                }
            }
        }
        throw new Obstacle("it does not begin with a short test of its end");
    }

    private static @Nullable Shape shapeOf(
            Ops.Loop loop, Ops.Branch test, int staying, Value moving, Relation relation, Value bound) {
        for (int i = 0; i < loop.results().size() && bound.owner() != loop.body(); i++) {
            Value param = loop.carried().get(i);
            Value offset = increment(moving, param, loop.body());
            Value next = loop.next().get(i);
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
        Value other = sum == null || !sum.args().contains(base)
                ? null
                : sum.arg(sum.arg(0).equals(base) ? 1 : 0);
        return other != null && (other.isConstant() || (value.owner() == body && other.owner() != body)) ? other : null;
    }

    private List<Value> count(Ops.Loop loop, Shape shape) {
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
                new ArrayList<>(builder.loop(Op.Spec.counted(shape.step()), List.of(start, end), initial, body));
        last.add(shape.counter(), end);
        decided.put(shape.test(), 1 - shape.staying());
        List<Value> results = inline(loop.body(), last).subList(0, params.size());
        decided.remove(shape.test());
        return results;
    }

    private Value end(Value start, Shape shape) {
        Value offset = map(shape.offset());
        Value first = builder.add(start, offset);
        int beyond = shape.relation().equal() ? Integer.signum(shape.step()) : 0;
        Value bound = map(shape.bound());
        Value last = Math.abs(shape.step()) == 1
                ? builder.extreme(shape.step() > 0 ? "max" : "min", first, builder.add(bound, beyond))
                : builder.call(END, first, bound, Value.of(beyond), Value.of(shape.step()));
        return builder.sub(last, offset);
    }

    /** A value that grows by the same amount each round is start + rounds × amount, and need not be carried. */
    private List<Value> substitute(Ops.CountedLoop loop) {
        List<@Nullable Value> amounts = new ArrayList<>();
        for (Value param : loop.carried()) {
            Value next = loop.next().get(amounts.size());
            amounts.add(param.type() == int.class && !next.equals(param) ? increment(next, param, loop.body()) : null);
        }
        if (amounts.stream().allMatch(Objects::isNull)) {
            return copy(loop);
        }
        List<Value> results = reshape(loop, map(loop.initial()), loop.resultTypes(), carried -> {
            bind(loop.carried(), advanced(loop, amounts, map(loop.counter()), carried));
            visitAll(loop.body());
            return map(loop.next());
        });
        return advanced(loop, amounts, map(loop.end()), results);
    }

    private List<Value> advanced(
            Ops.CountedLoop loop, List<@Nullable Value> amounts, Value counter, List<Value> others) {
        Value rounds = loop.roundsTo(counter, builder, this::map);
        List<Value> values = new ArrayList<>(others);
        List<Value> initial = map(loop.initial());
        for (int i = 0; i < values.size(); i++) {
            Value amount = amounts.get(i);
            if (amount != null) {
                values.set(i, builder.add(builder.mul(rounds, map(amount)), initial.get(i)));
            }
        }
        return values;
    }
}
