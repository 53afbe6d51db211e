package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Removes what neither has an effect nor reaches a result, values that only feed themselves around a loop included. */
public final class DeadCode extends Rewriter {
    private final Set<Op> liveOps = new HashSet<>();
    private final Set<Value> live = new HashSet<>();
    private final Map<Op, Op> parents = new HashMap<>();
    private final Map<Value, List<Value>> sources = new HashMap<>();
    private final Deque<Value> open = new ArrayDeque<>();

    public DeadCode(Builder builder, Function source) {
        super(builder);
        source.body().walk(op -> {
            op.regions().forEach(region -> region.ops().forEach(inner -> parents.put(inner, op)));
            op.forEachMerge((from, to) ->
                    sources.computeIfAbsent(to, none -> new ArrayList<>()).add(from));
        });
        open.addAll(source.body().yields());
        source.body().walk(op -> {
            if (op.hasEffect()) {
                keep(op);
            }
        });
        while (!open.isEmpty()) {
            Value value = open.pop();
            if (!value.isConstant() && live.add(value)) {
                open.addAll(sources.getOrDefault(value, List.of()));
                keep(value.definer());
            }
        }
    }

    private void keep(@Nullable Op op) {
        if (op != null && liveOps.add(op)) {
            open.addAll(op instanceof Ops.Loop loop ? join(loop.bounds(), loop.goOn()) : op.args());
            keep(parents.get(op));
        }
    }

    @Override
    protected void visit(Op op) {
        if (!liveOps.contains(op)) {
            return;
        }
        if (op instanceof Ops.Branch branch) {
            BitSet kept = CompanionRewriter.positions(op.results(), live::contains);
            bind(Function.pick(op.results(), kept), reshape(branch, arm -> {
                visitAll(arm);
                return map(Function.pick(arm.yields(), kept));
            }));
        } else if (op instanceof Ops.Loop loop) {
            loop(loop);
        } else {
            super.visit(op);
        }
    }

    private void loop(Ops.Loop loop) {
        BitSet kept = CompanionRewriter.positions(loop.results(), live::contains);
        kept.or(CompanionRewriter.positions(loop.carried(), live::contains));
        List<Value> initial = Function.pick(loop.initial(), kept);
        initial.replaceAll(
                start -> start.isConstant() || live.contains(start) ? map(start) : Value.undefined(start.type()));
        List<Value> results = Function.pick(loop.results(), kept);
        bind(results, reshape(loop, initial, Op.typesOf(results), carried -> {
            bind(Function.pick(loop.carried(), kept), carried);
            visitAll(loop.body());
            return map(Function.pick(loop.next(), kept));
        }));
    }
}
