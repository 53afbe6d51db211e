package org.adjoint4j.bytecode.internal.differentiate;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Runs the reverse sweep on formulas, to find the adjoints that are known before the code that they belong to runs. */
final class Seeds {
    private final Activity activity;
    private final Map<Op, BitSet> accumulators = new HashMap<>();
    private final Map<Op, List<Value>> usedInLoop = new HashMap<>();

    Seeds(Activity activity) {
        this.activity = activity;
    }

    /** The adjoints of a region's values, in terms of those of what it yields. */
    Map<Value, Seed> of(Region region) {
        return sweep(
                region,
                IntStream.range(0, region.yields().size())
                        .<Seed>mapToObj(Seed.Given::new)
                        .toList());
    }

    /** Whether a loop only adds to the active values that it carries, so that their adjoints are the same each round. */
    boolean onlyAccumulates(Op loop) {
        return activity.activeCarried(loop).stream().allMatch(accumulatorsOf(loop)::get);
    }

    private BitSet accumulatorsOf(Op loop) {
        BitSet found = accumulators.get(loop);
        if (found == null) {
            found = new BitSet();
            Map<Value, Seed> seeds = of(loop.body());
            for (int i : activity.activeCarried(loop)) {
                found.set(i, new Seed.Given(i).equals(seeds.get(loop.carried().get(i))));
            }
            accumulators.put(loop, found);
            usedInLoop.put(
                    loop,
                    seeds.keySet().stream()
                            .filter(value -> value.owner() != loop.body())
                            .toList());
        }
        return found;
    }

    private Map<Value, Seed> sweep(Region region, List<Seed> given) {
        Map<Value, Seed> seeds = new HashMap<>();
        for (int i = 0; i < given.size(); i++) {
            add(seeds, region.yields().get(i), given.get(i));
        }
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            if (activity.isReversed(op)) {
                step(
                        op,
                        op.results().stream()
                                .map(result -> seeds.getOrDefault(result, Seed.Plain.ZERO))
                                .toList(),
                        seeds);
            }
        }
        return seeds;
    }

    private void step(Op op, List<Seed> results, Map<Value, Seed> seeds) {
        switch (op.code()) {
            case ADD, CONVERT, SURROGATE -> Linear.operandsOf(op).forEach(arg -> add(seeds, arg, results.get(0)));
            case SUB -> {
                add(seeds, op.arg(0), results.get(0));
                add(seeds, op.arg(1), results.get(0).times(Value.of(-1.0)));
            }
            case NEG -> add(seeds, op.arg(0), results.get(0).times(Value.of(-1.0)));
            case MUL, TIMES -> {
                add(seeds, op.arg(0), results.get(0).times(op.arg(1)));
                add(seeds, op.arg(1), results.get(0).times(op.arg(0)));
            }
            case LINEARIZED -> {
                for (int i = 1; i < op.args().size(); i += 2) {
                    add(seeds, op.arg(i), results.get(0).times(op.arg(i + 1)));
                }
            }
            case IF -> {
                Map<Value, Seed> first = sweep(op.regions().get(0), results);
                Map<Value, Seed> second = sweep(op.regions().get(1), results);
                Set<Value> outer = new HashSet<>(first.keySet());
                outer.addAll(second.keySet());
                outer.removeIf(value -> op.regions().contains(value.owner()));
                for (Value value : outer) {
                    Seed seed = first.getOrDefault(value, Seed.Plain.ZERO);
                    add(
                            seeds,
                            value,
                            seed.equals(second.getOrDefault(value, Seed.Plain.ZERO)) ? seed : Seed.Plain.UNKNOWN);
                }
            }
            case FOR, LOOP -> {
                BitSet sums = accumulatorsOf(op);
                for (int i = 0; i < results.size(); i++) {
                    add(seeds, op.initial().get(i), sums.get(i) ? results.get(i) : Seed.Plain.UNKNOWN);
                }
                Objects.requireNonNull(usedInLoop.get(op)).forEach(value -> add(seeds, value, Seed.Plain.UNKNOWN));
            }
            default -> op.args().forEach(arg -> add(seeds, arg, Seed.Plain.UNKNOWN));
        }
    }

    private void add(Map<Value, Seed> seeds, Value value, Seed seed) {
        if (activity.isActive(value)) {
            seeds.merge(value, seed, Seed::plus);
        }
    }
}
