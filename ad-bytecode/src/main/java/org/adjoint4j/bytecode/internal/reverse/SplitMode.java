package org.adjoint4j.bytecode.internal.reverse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;

/** The functions that stay calls: in split mode as a forward and a reverse half, and in joint mode as both in one. */
final class SplitMode {
    private final Map<Function, BitSet> neededParams;
    private final Map<Function, Function> forward = new HashMap<>();
    private final Map<Function, Function> reverse = new HashMap<>();

    private final Map<Function, Function> joint = new HashMap<>();

    /** The functions whose joint form has been asked for, but has no body yet. */
    final Deque<Function> unwritten = new ArrayDeque<>();

    SplitMode(Map<Function, BitSet> neededParams) {
        this.neededParams = neededParams;
    }

    BitSet neededParams(Function function) {
        return neededParams.getOrDefault(function, new BitSet());
    }

    Function forward(Function function) {
        return forward.computeIfAbsent(function, Function::blank);
    }

    /** It takes the needed parameters and the adjoints of the active results, and returns those of the parameters. */
    Function reverse(Function function) {
        return reverse.computeIfAbsent(function, unseen -> {
            List<Class<?>> params = Op.typesOf(Function.pick(function.params(), neededParams(function)));
            params.addAll(adjointsOf(function.activeResults()));
            return new Function(function.name() + "Adjoint", params, adjointsOf(function.activeParams()));
        });
    }

    private static List<Class<?>> adjointsOf(BitSet active) {
        return Collections.nCopies(active.cardinality(), double.class);
    }

    /** Both halves in one: it also takes the adjoints of the active results, and returns those of the parameters. */
    Function joint(Function function) {
        return joint.computeIfAbsent(function, unseen -> {
            List<Class<?>> params = Op.typesOf(function.params());
            params.addAll(adjointsOf(function.activeResults()));
            List<Class<?>> results = new ArrayList<>(function.resultTypes());
            results.addAll(adjointsOf(function.activeParams()));
            unwritten.add(function);
            return new Function(function.name() + "WithAdjoint", params, results);
        });
    }
}
