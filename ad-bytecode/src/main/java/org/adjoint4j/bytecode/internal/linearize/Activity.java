package org.adjoint4j.bytecode.internal.linearize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;

/** Which values of a linearized function carry a derivative. */
public final class Activity {
    private final Map<Value, List<Value>> successors = new HashMap<>();
    private final Map<Value, List<Value>> predecessors = new HashMap<>();
    private final Map<Op, Boolean> reversed = new HashMap<>();
    private final Set<Value> active;

    /** For the reverse pass: what depends on the inputs and reaches the result. */
    public static Activity ofAdjoints(Function function) {
        return new Activity(function, false);
    }

    /** For the tangent pass, which also meets the code of a reverse sweep: all that depends on the inputs. */
    public static Activity ofTangents(Function function) {
        return new Activity(function, true);
    }

    private Activity(Function function, boolean tangents) {
        List<Value> sources =
                new ArrayList<>(tangents ? function.params() : function.activeOfParams(function.params()));
        List<Value> sinks = function.activeOfResults(function.yields());
        function.body().walk(op -> {
            if (tangents || !op.is(Op.Flag.UNDO)) {
                op.forEachMerge(this::edge);
                Linear.operandsOf(op).forEach(operand -> edge(operand, op.result()));
                for (int i = 0;
                        tangents && Partials.needsRule(op) && i < op.args().size();
                        i++) {
                    if (Partials.dependsOn(op, i)) {
                        edge(op.arg(i), op.result());
                    }
                }
                sources.addAll(arriving(op, tangents));
                sinks.addAll(leaving(op));
            }
        });
        active = reach(sources, successors);
        if (!tangents) {
            active.retainAll(reach(sinks, predecessors));
        }
    }

    /** The results whose derivatives come from memory or from another function. */
    private static List<Value> arriving(Op op, boolean tangents) {
        return switch (op.role()) {
            case ACCESS -> op.isActive() ? op.results() : List.of();
            case INVOKE ->
                tangents ? op.results() : ((Ops.Invoke) op).function().activeOfResults(op.results());
            case SHADOW, TAPE -> op.results();
            case ARITHMETIC, PASSIVE, COPY, OUTPUT, BRANCH, LOOP, ROOM -> List.of();
        };
    }

    /** The arguments whose derivatives go there. */
    public static List<Value> leaving(Op op) {
        return switch (op.role()) {
            case ACCESS ->
                op.isActive() && op.results().isEmpty() ? List.of(((Ops.HeapAccess) op).stored()) : List.of();
            case INVOKE -> ((Ops.Invoke) op).function().activeOfParams(op.args());
            case SHADOW, TAPE -> op.results().isEmpty() ? List.of(((Ops.MemoryAccess) op).stored()) : List.of();
            case ARITHMETIC, PASSIVE, COPY, OUTPUT, BRANCH, LOOP, ROOM -> List.of();
        };
    }

    private void edge(Value from, Value to) {
        if (from.isFloating() && to.isFloating()) {
            successors.computeIfAbsent(from, none -> new ArrayList<>()).add(to);
            predecessors.computeIfAbsent(to, none -> new ArrayList<>()).add(from);
        }
    }

    private static Set<Value> reach(List<Value> start, Map<Value, List<Value>> edges) {
        Set<Value> reached = new HashSet<>();
        Deque<Value> open = new ArrayDeque<>(start);
        while (!open.isEmpty()) {
            Value value = open.pop();
            if (value.isFloating() && !value.isConstant() && reached.add(value)) {
                open.addAll(edges.getOrDefault(value, List.of()));
            }
        }
        return reached;
    }

    public boolean isActive(Value value) {
        return active.contains(value);
    }

    /** The arguments that the reverse of an operation adds an adjoint to. What a loop carries is not among them. */
    public List<Value> receiversOf(Op op) {
        return isReversed(op) ? Rewriter.join(Linear.operandsOf(op), leaving(op)) : List.of();
    }

    /** The positions of the values that a loop carries with a derivative. */
    public BitSet activeCarried(Ops.Loop loop) {
        BitSet positions = CompanionRewriter.positions(loop.carried(), this::isActive);
        positions.or(CompanionRewriter.positions(loop.results(), this::isActive));
        return positions;
    }

    /** Whether the reverse sweep has anything to do for an operation. */
    public boolean isReversed(Op op) {
        Boolean known = reversed.get(op);
        if (known == null) {
            known = op instanceof Ops.Invoke
                    || op.is(Op.Flag.UNDO)
                    || (op.results().isEmpty() && op.isActive())
                    || !Collections.disjoint(active, op.results())
                    || op.regions().stream().anyMatch(this::isReversed);
            reversed.put(op, known);
        }
        return known;
    }

    private boolean isReversed(Region region) {
        return !region.throwsAlways() && region.ops().stream().anyMatch(this::isReversed);
    }
}
