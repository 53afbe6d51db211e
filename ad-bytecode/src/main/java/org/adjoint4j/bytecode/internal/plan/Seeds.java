package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.linearize.Activity;
import org.adjoint4j.bytecode.internal.loops.Reductions;
import org.adjoint4j.bytecode.internal.pass.Obstacle;

/** Runs the reverse sweep on formulas, to find the adjoints that are known before the code that they belong to runs. */
final class Seeds {
    private final Activity activity;
    private final Reductions reductions;

    Seeds(Function function, Activity activity) {
        this.activity = activity;
        this.reductions = new Reductions(function.body(), activity::receiversOf, activity::isActive, Types::isFloating);
    }

    /** The adjoints of a region's values, in terms of those of what it yields. */
    Map<Value, Seed> of(Region region) {
        List<Seed> given = new ArrayList<>();
        region.yields().forEach(value -> given.add(new Seed.Given(given.size())));
        return sweep(region, given);
    }

    static List<Seed> ofResults(Op op, Map<Value, Seed> seeds) {
        List<Seed> results = new ArrayList<>();
        op.results().forEach(result -> results.add(seeds.getOrDefault(result, Seed.Plain.ZERO)));
        return results;
    }

    /** Throws unless a loop only adds to the active values that it carries, so that their adjoints are the same each round. */
    void requireOnlySums(Ops.Loop loop) throws Obstacle {
        reductions.requireSums(loop, activity.activeCarried(loop));
    }

    private Map<Value, Seed> sweep(Region region, List<Seed> given) {
        Map<Value, Seed> seeds = new HashMap<>();
        for (int i = 0; i < given.size(); i++) {
            add(seeds, region.yields().get(i), given.get(i));
        }
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            if (activity.isReversed(op)) {
                step(op, ofResults(op, seeds), seeds);
            }
        }
        return seeds;
    }

    private void step(Op op, List<Seed> results, Map<Value, Seed> seeds) {
        if (op instanceof Ops.Branch branch) {
            Map<Value, Seed> first = sweep(branch.then(), results);
            Map<Value, Seed> second = sweep(branch.otherwise(), results);
            Set<Value> outer = new HashSet<>(first.keySet());
            outer.addAll(second.keySet());
            outer.removeIf(value -> op.regions().contains(value.owner()));
            for (Value value : outer) {
                Seed seed = first.getOrDefault(value, Seed.Plain.ZERO);
                add(seeds, value, seed.equals(second.getOrDefault(value, Seed.Plain.ZERO)) ? seed : Seed.Plain.UNKNOWN);
            }
        } else if (op instanceof Ops.Loop loop) {
            for (int i = 0; i < results.size(); i++) {
                Value start = loop.initial().get(i);
                boolean isSum = activity.isActive(start) && reductions.isSum(loop, i);
                add(seeds, start, isSum ? results.get(i) : Seed.Plain.UNKNOWN);
            }
            // The adjoint of a value that the body uses is a sum over the rounds.
            Consumer<Value> lose = value -> add(seeds, value, Seed.Plain.UNKNOWN);
            loop.next().forEach(lose);
            loop.body().walk(inner -> {
                activity.receiversOf(inner).forEach(lose);
                inner.forEachMerge((from, to) -> lose.accept(from));
            });
        } else {
            for (Linear.Term term : Linear.termsOf(op)) {
                Seed seed = term.isConditional() ? Seed.Plain.UNKNOWN : results.get(0);
                add(seeds, term.operand(), term.isUnit() ? seed : seed.times(term.coefficient()));
            }
            Activity.leaving(op).forEach(value -> add(seeds, value, Seed.Plain.UNKNOWN));
        }
    }

    private void add(Map<Value, Seed> seeds, Value value, Seed seed) {
        if (activity.isActive(value)) {
            seeds.merge(value, seed, Seed::plus);
        }
    }
}
