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
    public static Reversed of(Function linearized, BitSet activeCells) {
        Function entry = Rewriter.rewrite(linearized, (builder, source) -> new RoundCounting(builder));
        List<Function> functions = entry.program();
        BitSet allWrites = new BitSet();
        entry.body().ops().forEach(op -> allWrites.or(op.writes()));

        // What a call needs depends on what its callee needs, so recursion takes a few rounds to settle.
        Map<Function, BitSet> needs = new HashMap<>();
        Map<Function, TapePlan> plans = new HashMap<>();
        Blocks blocks;
        boolean grew;
        do {
            grew = false;
            blocks = new Blocks();
            for (int i = functions.size() - 1; i >= 0; i--) {
                TapePlan plan = new TapePlan(functions.get(i), i == 0, activeCells, allWrites, needs, blocks);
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
        Function gradient = entry.blank();
        ReverseSweep sweep =
                new ReverseSweep(new Builder(gradient.body()), Objects.requireNonNull(plans.get(entry)), halves);
        gradient.body()
                .yields()
                .addAll(sweep.joint()
                        .region(entry.body(), gradient.params(), List.of(Value.of(1.0)))
                        .yields());
        return new Reversed(gradient, List.copyOf(blocks.all));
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
        List<Value> seeds =
                new ArrayList<>(Collections.nCopies(function.resultTypes().size(), Adjoints.ZERO));
        function.activeResults().stream().forEach(i -> seeds.set(i, params.next()));
        Adjoints adjoints = sweep.region(function.body(), seeds);
        function.activeParams().stream()
                .forEach(i ->
                        second.body().yields().add(adjoints.of(function.params().get(i))));
    }
}
