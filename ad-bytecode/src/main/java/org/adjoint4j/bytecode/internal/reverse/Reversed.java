package org.adjoint4j.bytecode.internal.reverse;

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
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.plan.Planning;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.plan.TapePlan;
import org.adjoint4j.bytecode.internal.plan.Undoing;

/**
 * The reverse pass: a linearized program that also adds the gradient to the shadow of x.
 *
 * @param blocks the tape's blocks, by their numbers
 */
public record Reversed(Function program, List<TapeBlock> blocks) {
    /** Takes a program whose loops count their rounds. */
    public static Reversed of(Function entry, BitSet activeCells, Strategy strategy, PassManager passes) {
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
            planning = new Planning(strategy, passes, activeCells, needs, new ArrayList<>(), new BitSet());
            for (int i = functions.size() - 1; i > 0; i--) {
                TapePlan plan = new TapePlan(functions.get(i), allWrites, planning);
                plans.put(functions.get(i), plan);
                BitSet known = needs.computeIfAbsent(functions.get(i), none -> new BitSet());
                int before = known.cardinality();
                known.or(plan.neededParams);
                grew |= known.cardinality() > before;
            }
        } while (grew);

        SplitMode split = new SplitMode(needs);
        for (Function function : functions.subList(1, functions.size())) {
            writeHalves(function, Objects.requireNonNull(plans.get(function)), split);
        }

        Planning ofEntry = new Planning(strategy, passes, activeCells, needs, planning.blocks(), new BitSet());
        Function undone = passes.run(Pass.UNDOING, entry, program -> Undoing.of(program, ofEntry));
        Function gradient = entry.blank();
        JointSweep.Result result = joint(undone, gradient, List.of(Value.of(1.0)), ofEntry, split);
        gradient.yields().addAll(result.yields());
        while (!split.unwritten.isEmpty()) {
            writeJoint(split.unwritten.remove(), planning, split);
        }
        return new Reversed(gradient, List.copyOf(planning.blocks()));
    }

    private static JointSweep.Result joint(
            Function source, Function target, List<Value> seeds, Planning planning, SplitMode split) {
        ReverseSweep sweep = new ReverseSweep(new Builder(target.body()), new TapePlan(source, null, planning), split);
        return sweep.joint.region(source.body(), target.params(), seeds);
    }

    private static void writeJoint(Function function, Planning planning, SplitMode split) {
        Function target = split.joint(function);
        List<Value> seeds =
                seedsOf(function, target.params().listIterator(function.params().size()));
        JointSweep.Result result = joint(function, target, seeds, planning, split);
        target.yields().addAll(result.yields());
        target.yields().addAll(adjointsOfParams(function, result.adjoints()));
    }

    private static List<Value> seedsOf(Function function, Iterator<Value> given) {
        List<Value> seeds =
                new ArrayList<>(Collections.nCopies(function.resultTypes().size(), Adjoints.ZERO));
        function.activeResults().stream().forEach(i -> seeds.set(i, given.next()));
        return seeds;
    }

    private static List<Value> adjointsOfParams(Function function, Adjoints adjoints) {
        return adjoints.of(function.activeOfParams(function.params()));
    }

    private static void writeHalves(Function function, TapePlan plan, SplitMode split) {
        Function first = split.forward(function);
        ForwardSweep forward = new ForwardSweep(new Builder(first.body()), plan, split);
        first.yields().addAll(forward.inline(function.body(), first.params()));

        Function second = split.reverse(function);
        ReverseSweep sweep = new ReverseSweep(new Builder(second.body()), plan, split);
        Iterator<Value> params = second.params().iterator();
        split.neededParams(function).stream()
                .forEach(i -> sweep.forward.bind(function.params().get(i), params.next()));
        second.yields().addAll(adjointsOfParams(function, sweep.region(function.body(), seedsOf(function, params))));
    }
}
