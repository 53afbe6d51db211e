package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * The reverse pass: a linearized program that also adds the gradient to the shadow of x.
 *
 * @param blocks the tape's blocks, by their numbers
 */
public record Reversed(Function program, List<TapeBlock> blocks) {
    public static Reversed of(Function linearized, BitSet activeCells, Strategy strategy) {
        Function entry = Rewriter.rewrite(
                Rewriter.rewrite(linearized, (builder, source) -> new DecidingRounds(builder)),
                (builder, source) -> new RoundCounting(builder));
        List<Function> functions = entry.program();
        BitSet allWrites = new BitSet();
        entry.body().ops().forEach(op -> allWrites.or(op.writes()));

        // What a call needs depends on what its callee needs, so recursion takes a few rounds to settle.
        Map<Function, BitSet> needs = new HashMap<>();
        Map<Function, TapePlan> plans = new HashMap<>();
        Planning planning;
        boolean grew;
        do {
            grew = false;
            planning = new Planning(strategy, activeCells, needs, new Blocks(), new BitSet());
            for (int i = functions.size() - 1; i > 0; i--) {
                TapePlan plan = new TapePlan(functions.get(i), allWrites, planning);
                plans.put(functions.get(i), plan);
                BitSet known = needs.computeIfAbsent(functions.get(i), none -> new BitSet());
                int before = known.cardinality();
                known.or(plan.neededParams);
                grew |= known.cardinality() > before;
            }
        } while (grew);

        Halves halves = new Halves(needs);
        for (Function function : functions.subList(1, functions.size())) {
            writeHalves(function, Objects.requireNonNull(plans.get(function)), halves);
        }
        Undoing.Result undone = Undoing.of(entry, planning);
        Function gradient = entry.blank();
        gradient.body()
                .yields()
                .addAll(joint(
                                undone.program(),
                                gradient,
                                List.of(Value.of(1.0)),
                                planning.with(planning.blocks(), undone.cells()),
                                halves)
                        .yields());
        while (!halves.unwritten.isEmpty()) {
            writeJoint(halves.unwritten.remove(), planning, halves);
        }
        return new Reversed(gradient, List.copyOf(planning.blocks().all));
    }

    private static JointSweep.Result joint(
            Function source, Function target, List<Value> seeds, Planning planning, Halves halves) {
        return new ReverseSweep(new Builder(target.body()), new TapePlan(source, null, planning), halves)
                .joint()
                .region(source.body(), target.params(), seeds);
    }

    private static void writeJoint(Function function, Planning planning, Halves halves) {
        Function target = halves.joint(function);
        List<Value> seeds =
                seedsOf(function, target.params().listIterator(function.params().size()));
        JointSweep.Result result = joint(function, target, seeds, planning, halves);
        target.body().yields().addAll(result.yields());
        target.body().yields().addAll(adjointsOfParams(function, result.adjoints()));
    }

    private static List<Value> seedsOf(Function function, Iterator<Value> given) {
        List<Value> seeds =
                new ArrayList<>(Collections.nCopies(function.resultTypes().size(), Adjoints.ZERO));
        function.activeResults().stream().forEach(i -> seeds.set(i, given.next()));
        return seeds;
    }

    private static List<Value> adjointsOfParams(Function function, Adjoints adjoints) {
        return function.activeParams().stream()
                .mapToObj(i -> adjoints.of(function.params().get(i)))
                .toList();
    }

    private static void writeHalves(Function function, TapePlan plan, Halves halves) {
        Function first = halves.forward(function);
        first.body()
                .yields()
                .addAll(new ForwardSweep(new Builder(first.body()), plan, halves)
                        .inline(function.body(), first.params()));

        Function second = halves.reverse(function);
        ReverseSweep sweep = new ReverseSweep(new Builder(second.body()), plan, halves);
        Iterator<Value> params = second.params().iterator();
        halves.neededParams(function).stream()
                .forEach(i -> sweep.forward().bind(function.params().get(i), params.next()));
        second.body()
                .yields()
                .addAll(adjointsOfParams(function, sweep.region(function.body(), seedsOf(function, params))));
    }
}
