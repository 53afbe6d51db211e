package org.adjoint4j.internal.structure;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of the Hessian, from the operations of a trace: a product couples the variables of one operand with those
 * of the other, and a curved function couples all of its own. That is tighter than what the elements give, since
 * x[i] * (x[i - 1] + x[i + 1]) does not couple its outer two.
 */
final class Interactions {
    private final Trace trace;
    private final int[] stamps;
    private final IntList open = new IntList();
    private int stamp;
    private long stepsLeft;

    private Interactions(Trace trace, long effort) {
        this.trace = trace;
        stamps = new int[trace.nodes()];
        // More than the splitter may take, since these steps keep nothing and the other way gives a looser pattern.
        stepsLeft = Math.min(4 * effort, (long) Splitter.STEPS_PER_OPERATION * trace.operations() + (1 << 22));
    }

    /** Returns null if that takes too many steps. */
    static @Nullable Couplings of(Trace trace, int output, long effort) {
        Interactions search = new Interactions(trace, effort);
        Couplings couplings = new Couplings(trace.inputs());
        IntList left = new IntList();
        IntList right = new IntList();
        BitSet reached = new BitSet(trace.nodes());
        reached.set(output);
        for (int node = output; node > trace.inputs(); node = reached.previousSetBit(node - 1)) {
            int a = trace.first(node);
            int b = trace.second(node);
            byte kind = trace.kind(node);
            if (kind == Trace.CURVED) {
                couplings.addAmong(search.variables(a, b, left)); // which covers all that lies below
            } else {
                if (kind == Trace.PRODUCT || kind == Trace.QUOTIENT) {
                    search.variables(b, 0, right);
                    couplings.addBetween(search.variables(a, kind == Trace.QUOTIENT ? b : 0, left), right);
                }
                reached.set(a);
                reached.set(b);
            }
            if (search.stepsLeft < 0) {
                return null;
            }
        }
        return couplings;
    }

    /** Replaces the content of a list by the variables on which two nodes depend. */
    private IntList variables(int a, int b, IntList into) {
        into.clear();
        stamps[0] = ++stamp;
        visit(a, into);
        visit(b, into);
        for (; open.size() > 0; stepsLeft--) {
            int node = open.removeLast();
            visit(trace.first(node), into);
            visit(trace.second(node), into);
        }
        return into;
    }

    private void visit(int node, IntList variables) {
        if (stamps[node] != stamp) {
            stamps[node] = stamp;
            if (node <= trace.inputs()) {
                variables.add(node - 1);
            } else {
                open.add(node);
            }
        }
    }
}
