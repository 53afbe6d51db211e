package org.adjoint4j.bytecode.internal.differentiate;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the search for a largest or smallest value. Only the rounds from the last that replaced it to the last that
 * tied with it have a part in the derivative. So the search runs with no derivative and notes those rounds, and they
 * alone run again with it.
 */
final class DecidingRounds extends Rewriter {
    private static final int MAX_SIZE = 60;

    /** Whether the loop being copied is the search. */
    private boolean searching;

    DecidingRounds(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        if (searching && op.code() == Opcode.LINEARIZED) {
            bind(op.result(), map(op.arg(0)));
        } else if (searching && Shadowed.hasShadow(op)) {
            bind(op.results(), copy(op.spec(), op, map(op.args().subList(0, Shadowed.plainArguments(op)))));
        } else if (searching || !isSearch(op)) {
            super.visit(op);
        } else {
            List<Value> found = search(op);
            Value before = builder.value(
                    Spec.of(Opcode.SURROGATE),
                    double.class,
                    found.get(1),
                    map(op.initial().get(0)));
            bind(op.results(), builder.loop(op.spec(), found.subList(2, 4), List.of(before), copyRegion(op.body())));
        }
    }

    private static boolean isSearch(Op op) {
        if (op.code() != Opcode.FOR
                || !op.resultTypes().equals(List.of(double.class))
                || op.body().size() > MAX_SIZE
                || !op.writes().isEmpty()) {
            return false;
        }
        Value best = op.carried().get(0);
        Op choice = op.body().yields().get(0).definer();
        boolean[] plain = {
            choice != null
                    && op.body().ops().contains(choice)
                    && (rivalOf(choice, best) != null || keepingArm(choice, best) >= 0)
        };
        boolean[] active = {false};
        op.body().walk(inner -> {
            active[0] |= Shadowed.hasShadow(inner);
            plain[0] &= inner.isRepeatable() || (inner.code() == Opcode.IF && !inner.is(Flag.LOCKED));
            plain[0] &= inner == choice || !Linear.operandsOf(inner).contains(best);
            plain[0] &= inner == choice
                    || inner.regions().stream().noneMatch(arm -> arm.yields().contains(best));
        });
        return plain[0] && active[0];
    }

    /** The other argument, if this is Math.max or Math.min of the best so far and another. */
    private static @Nullable Value rivalOf(Op choice, Value best) {
        Op call = choice.code() == Opcode.LINEARIZED ? choice.arg(0).definedBy(Opcode.MATH) : null;
        return call != null
                        && choice.attribute(String.class).matches("max|min")
                        && Collections.frequency(call.args(), best) == 1
                ? call.arg(1 - call.args().indexOf(best))
                : null;
    }

    /** Which arm of a branch yields the best so far, or -1 unless exactly one does. */
    private static int keepingArm(Op choice, Value best) {
        List<List<Value>> yields = choice.regions().stream().map(Region::yields).toList();
        return choice.code() == Opcode.IF && Collections.frequency(yields, List.of(best)) == 1
                ? yields.indexOf(List.of(best))
                : -1;
    }

    /** Returns the best value, the best before the deciding rounds, and the bounds of those. */
    private List<Value> search(Op loop) {
        Value start = builder.apply(Opcode.HOLD, map(loop.initial().get(0)));
        List<Value> initial = List.of(start, start, map(loop.arg(0)), map(loop.arg(0)));
        Region body = new Region();
        Value counter = body.addParam(int.class);
        List<Value> now =
                initial.stream().map(value -> body.addParam(value.type())).toList();
        searching = true;
        body.yields().addAll(builder.within(body, () -> round(loop, counter, now)));
        searching = false;
        return builder.loop(loop.spec(), map(loop.args().subList(0, 2)), initial, body);
    }

    private List<Value> round(Op loop, Value counter, List<Value> now) {
        Value best = now.get(0);
        Value next = builder.apply(
                Opcode.HOLD, inline(loop.body(), List.of(counter, best)).get(0));
        Value end = builder.apply(Opcode.ADD, counter, Value.of(loop.attribute(Integer.class)));
        Op choice = Objects.requireNonNull(loop.body().yields().get(0).definer());
        Value rival = rivalOf(choice, loop.carried().get(0));
        if (rival == null) {
            Relation keeps = keepingArm(choice, loop.carried().get(0)) == 0 ? Relation.NE : Relation.EQ;
            return choose(
                    builder.test(keeps, map(choice.arg(0)), Value.of(0)),
                    () -> now,
                    () -> List.of(next, best, counter, end));
        }
        Relation beats = choice.attribute(String.class).equals("max") ? Relation.GT : Relation.LT;
        Op call = Objects.requireNonNull(choice.arg(0).definer());
        return choose(builder.test(beats, best, map(rival)), () -> now, () -> {
            Value winner = builder.apply(Opcode.HOLD, copy(call).get(0));
            return choose(
                    builder.test(beats, map(rival), best),
                    () -> List.of(winner, best, counter, end),
                    () -> List.of(winner, now.get(1), now.get(2), end));
        });
    }

    private List<Value> choose(Value condition, Supplier<List<Value>> then, Supplier<List<Value>> otherwise) {
        return builder.branch(condition, builder.region(then), builder.region(otherwise));
    }
}
