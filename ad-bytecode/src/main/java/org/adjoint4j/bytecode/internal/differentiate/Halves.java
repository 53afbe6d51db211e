package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;

/** The forward and reverse halves of the functions that stay calls. */
final class Halves {
    private final Map<Function, BitSet> neededParams;
    private final Map<Function, Function> forward = new HashMap<>();
    private final Map<Function, Function> reverse = new HashMap<>();

    Halves(Map<Function, BitSet> neededParams) {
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
            List<Class<?>> params = new ArrayList<>();
            neededParams(function).stream()
                    .forEach(i -> params.add(function.params().get(i).type()));
            params.addAll(Collections.nCopies(function.activeResults().cardinality(), double.class));
            return new Function(
                    function.name() + "Adjoint",
                    params,
                    Collections.nCopies(function.activeParams().cardinality(), double.class));
        });
    }
}
