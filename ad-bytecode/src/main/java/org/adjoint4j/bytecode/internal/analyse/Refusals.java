package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.BaseStream;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/** The last phase. It refuses the losses, and the calls that need a transformation which cannot be made. */
final class Refusals {
    private final Map<Effects, Refusal> refusals = new LinkedHashMap<>();

    /** Whether unknown code is refused. That seems to touch so much that other refusals may be due to it alone. */
    private final boolean inDoubt;

    Refusals(PointsTo pointsTo, ActiveValues active, Summaries summaries, Losses losses, Inlining inlining) {
        BitSet activeCells = active.cells();
        // A comparator may share a method with active code, and so seem active, though nothing comes of it.
        Predicate<Context> losesDerivative = callback -> inlining.isNeeded(callback)
                || summaries.writesAny(callback, activeCells)
                || active.containsAny(callback, callback.yields());
        for (Effects at : pointsTo.operations) {
            Refusal refusal = losses.at(at);
            if (refusal == null && at.op instanceof Ops.Call) {
                refusal = ofCall(at, losesDerivative, inlining);
            }
            if (refusal != null) {
                refusals.put(at, refusal);
            }
        }
        inDoubt = refusals.keySet().stream().anyMatch(at -> at.taintsMuch && !at.unreachable);
    }

    Set<Effects> operations() {
        return Collections.unmodifiableSet(refusals.keySet());
    }

    /** The refusal to write into the code now. One that is in doubt waits for an analysis without the unknown code. */
    @Nullable
    Refusal due(Effects at) {
        return at.unreachable || (inDoubt && !at.taintsMuch) ? null : refusals.get(at);
    }

    private static @Nullable Refusal ofCall(Effects at, Predicate<Context> losesDerivative, Inlining inlining) {
        Callee callee = at.callee();
        if (at.callbacks.values().stream().anyMatch(losesDerivative)) {
            return new Refusal(
                    "the call to " + callee,
                    "it calls back into code that computes with values that depend on the inputs",
                    "call that code directly, from a loop in this thread; or " + LibraryCalls.WAYS_OUT);
        }
        if (at.targets.values().stream()
                .anyMatch(to -> inlining.mustTransform(to.context()) && !to.context().inlinable)) {
            return new Refusal(
                    "the call to " + callee,
                    "its class extends one of the JDK's, and its constructor uses a value that depends on the inputs",
                    "set the field after construction, or keep the value in an object of a class of your own");
        }
        if (at.context.author != Bodies.Author.STREAM
                && BaseStream.class.isAssignableFrom(callee.owner())
                && Set.of("iterator", "spliterator").contains(callee.name())
                && at.callees().stream()
                        .anyMatch(in -> inlining.mustTransform(in) && in.author == Bodies.Author.STREAM)) {
            String why = "it takes values that depend on the inputs out of a stream one at a time";
            return new Refusal("the call to " + callee, why, "collect them first, with toArray() or toList()");
        }
        return null;
    }
}
