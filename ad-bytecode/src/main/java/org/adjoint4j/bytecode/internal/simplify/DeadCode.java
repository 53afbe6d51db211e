package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Removes what neither has an effect nor reaches a result, values that only feed themselves around a loop included. */
public final class DeadCode extends Rewriter {
    private final Set<Op> liveOps = new HashSet<>();
    private final Set<Value> live = new HashSet<>();
    private final Map<Region, Op> owners = new HashMap<>();
    private final Map<Op, Region> homes = new HashMap<>();
    private final Map<Value, List<Value>> sources = new HashMap<>();
    private final Deque<Value> open = new ArrayDeque<>();

    public DeadCode(Builder builder, Function source) {
        super(builder);
        source.body().walk(op -> {
            for (Region region : op.regions()) {
                owners.put(region, op);
                region.ops().forEach(inner -> homes.put(inner, region));
            }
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
            open.addAll(
                    op.isLoop()
                            ? op.args()
                                    .subList(0, op.args().size() - op.results().size())
                            : op.args());
            if (op.code() == Opcode.LOOP) {
                open.add(op.body().yields().get(op.results().size()));
            }
            keep(owners.get(homes.get(op)));
        }
    }

    @Override
    protected void visit(Op op) {
        if (!liveOps.contains(op)) {
            return;
        }
        if (op.regions().isEmpty()) {
            super.visit(op);
            return;
        }
        List<Integer> kept = new ArrayList<>();
        for (int i = 0; i < op.results().size(); i++) {
            if (live.contains(op.results().get(i))
                    || (op.isLoop() && live.contains(op.carried().get(i)))) {
                kept.add(i);
            }
        }
        List<Value> results = op.isLoop()
                ? loop(op, kept)
                : builder.branch(
                        specOf(op),
                        map(op.args()),
                        arm(op.regions().get(0), kept),
                        arm(op.regions().get(1), kept));
        bind(kept.stream().map(op.results()::get).toList(), results);
    }

    private Region arm(Region source, List<Integer> kept) {
        return builder.region(() -> {
            visitAll(source);
            return map(kept.stream().map(source.yields()::get).toList());
        });
    }

    private List<Value> loop(Op op, List<Integer> kept) {
        Region body = new Region();
        boolean counted = op.code() == Opcode.FOR;
        if (counted) {
            bind(op.body().params().get(0), body.addParam(int.class));
        }
        List<Value> initial = new ArrayList<>();
        List<Value> yields = new ArrayList<>();
        for (int i : kept) {
            Value start = op.initial().get(i);
            bind(op.carried().get(i), body.addParam(op.results().get(i).type()));
            initial.add(start.isConstant() || live.contains(start) ? map(start) : Value.undefined(start.type()));
            yields.add(op.body().yields().get(i));
        }
        if (!counted) {
            yields.add(op.body().yields().get(op.results().size()));
        }
        body.yields().addAll(builder.within(body, () -> {
            visitAll(op.body());
            return map(yields);
        }));
        return builder.loop(specOf(op), map(op.args().subList(0, counted ? 2 : 0)), initial, body);
    }
}
