package org.adjoint4j.bytecode.internal.plan;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Linear;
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
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the search for a largest or smallest value. Only the rounds from the last that replaced it to the last that
 * tied with it have a part in the derivative. So the search runs with no derivative and notes those rounds, and they
 * alone run again with it.
 */
public final class DecidingRounds extends Rewriter {
    /** The body is written twice, and the deciding rounds run twice, which only pays if it is small. */
    private static final int MAX_SIZE = 60;

    private final PassManager passes;

    /** Whether the loop being copied is the search. */
    private boolean searching;

    public DecidingRounds(Builder builder, PassManager passes) {
        super(builder);
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        if (searching && op instanceof Ops.Linearized linearized) {
            bind(op.result(), map(linearized.value()));
        } else if (searching && op.isActive()) {
            bind(op.results(), copy(op.spec(), op, map(op.plainArgs())));
        } else if (!searching
                && op instanceof Ops.CountedLoop loop
                && passes.admits(Pass.DECIDING_ROUNDS, op, () -> requireSearch(loop))) {
            List<Value> found = search(loop);
            Value before = builder.apply(
                    Opcode.SURROGATE, found.get(1), map(loop.initial().get(0)));
            bind(op.results(), builder.loop(op.spec(), found.subList(2, 4), List.of(before), copyRegion(loop.body())));
        } else {
            super.visit(op);
        }
    }

    private static void requireSearch(Ops.CountedLoop loop) throws Obstacle {
        Region body = loop.body();
        Obstacle.unless(loop.resultTypes().equals(List.of(double.class)), "it does not carry just one double");
        Value best = loop.carried().get(0);
        Op choice = loop.next().get(0).definer();
        boolean chooses = choice != null && (rivalOf(choice, best) != null || keepingArm(choice, best) >= 0);
        Obstacle.unless(chooses && body.ops().contains(choice), "it is no search for a largest or smallest value");
        Obstacle.unless(body.size() <= MAX_SIZE, "it is too large");
        Predicate<Op> onlyOnce = op -> op instanceof Ops.Branch ? op.is(Op.Flag.LOCKED) : !op.isRepeatable();
        Obstacle.unless(loop.writes().isEmpty() && !body.contains(onlyOnce), "its rounds cannot be run again");
        Predicate<Op> passesBestOn = op -> Linear.operandsOf(op).contains(best)
                || op.regions().stream().anyMatch(arm -> arm.yields().contains(best));
        Obstacle.unless(!body.contains(op -> op != choice && passesBestOn.test(op)), "it computes with the best value");
        Obstacle.unless(body.contains(Op::isActive), "it reads nothing active");
    }

    /** The other argument, if this is Math.max or Math.min of the best so far and another. */
    private static @Nullable Value rivalOf(Op choice, Value best) {
        Op call =
                choice instanceof Ops.Linearized linearized ? linearized.value().definer() : null;
        return call instanceof Ops.MathCall math && math.isExtreme() && Collections.frequency(call.args(), best) == 1
                ? call.arg(1 - call.args().indexOf(best))
                : null;
    }

    /** Which arm of a branch yields the best so far, or -1 unless exactly one does. */
    private static int keepingArm(Op choice, Value best) {
        List<List<Value>> yields = choice.regions().stream().map(Region::yields).toList();
        return choice instanceof Ops.Branch && Collections.frequency(yields, List.of(best)) == 1
                ? yields.indexOf(List.of(best))
                : -1;
    }

    /** Returns the best value, the best before the deciding rounds, and the bounds of those. */
    private List<Value> search(Ops.CountedLoop loop) {
        Value start = builder.apply(Opcode.HOLD, map(loop.initial().get(0)));
        List<Value> initial = List.of(start, start, map(loop.start()), map(loop.start()));
        Region body = new Region();
        Value counter = body.addParam(int.class);
        List<Value> now =
                initial.stream().map(value -> body.addParam(value.type())).toList();
        searching = true;
        body.yields().addAll(builder.within(body, () -> round(loop, counter, now)));
        searching = false;
        return builder.loop(loop.spec(), map(loop.bounds()), initial, body);
    }

    private List<Value> round(Ops.CountedLoop loop, Value counter, List<Value> now) {
        Value best = now.get(0);
        Value next = builder.apply(
                Opcode.HOLD, inline(loop.body(), List.of(counter, best)).get(0));
        Value end = builder.add(counter, loop.step());
        Op choice = Objects.requireNonNull(loop.next().get(0).definer());
        Value rival = rivalOf(choice, loop.carried().get(0));
        if (rival == null) {
            Relation keeps = keepingArm(choice, loop.carried().get(0)) == 0 ? Relation.NE : Relation.EQ;
            Value kept = builder.test(keeps, map(choice.arg(0)), Value.of(0));
            return builder.choose(kept, () -> now, () -> List.of(next, best, counter, end));
        }
        Relation beats = ((Ops.Linearized) choice).function().equals("max") ? Relation.GT : Relation.LT;
        Op call = Objects.requireNonNull(choice.arg(0).definer());
        return builder.choose(builder.test(beats, best, map(rival)), () -> now, () -> {
            Value winner = builder.apply(Opcode.HOLD, copy(call).get(0));
            return builder.choose(
                    builder.test(beats, map(rival), best),
                    () -> List.of(winner, best, counter, end),
                    () -> List.of(winner, now.get(1), now.get(2), end));
        });
    }
}
