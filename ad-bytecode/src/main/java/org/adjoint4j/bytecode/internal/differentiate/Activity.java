package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;

/** Which values of a linearized function carry a derivative. */
final class Activity {
    private final Map<Value, List<Value>> successors = new HashMap<>();
    private final Map<Value, List<Value>> predecessors = new HashMap<>();
    private final List<Value> sources = new ArrayList<>();
    private final List<Value> sinks = new ArrayList<>();
    private final Map<Op, Boolean> reversed = new HashMap<>();
    private final Set<Value> active;

    /** For the reverse pass: what depends on the inputs and reaches the result. */
    static Activity ofAdjoints(Function function) {
        return new Activity(function, false);
    }

    /** For the tangent pass, which also meets the code of a reverse sweep: all that depends on the inputs. */
    static Activity ofTangents(Function function) {
        return new Activity(function, true);
    }

    private Activity(Function function, boolean tangents) {
        function.body().walk(op -> {
            if (tangents || !op.is(Flag.UNDO)) {
                note(op, tangents);
            }
        });
        if (tangents) {
            sources.addAll(function.params());
        } else {
            function.activeParams().stream()
                    .forEach(i -> sources.add(function.params().get(i)));
            function.activeResults().stream()
                    .forEach(i -> sinks.add(function.body().yields().get(i)));
        }
        active = reach(sources, successors);
        if (!tangents) {
            active.retainAll(reach(sinks, predecessors));
        }
    }

    private void note(Op op, boolean tangents) {
        op.forEachMerge(this::edge);
        Linear.operandsOf(op).forEach(operand -> edge(operand, op.result()));
        Shadowed access = Shadowed.of(op);
        if (access != null) {
            (access.stored() == null ? sources : sinks).add(access.stored() == null ? op.result() : access.stored());
        } else if (tangents
                && (op.code() == Opcode.INVOKE || op.code() == Opcode.ADJOINT_GET || op.code() == Opcode.TAPE_READ)) {
            sources.addAll(op.results());
        } else if (op.code() == Opcode.INVOKE) {
            Function callee = op.attribute(Function.class);
            callee.activeResults().stream()
                    .forEach(i -> sources.add(op.results().get(i)));
            callee.activeParams().stream().forEach(i -> sinks.add(op.arg(i)));
        } else if (tangents && Partials.needsRule(op)) {
            IntStream.range(0, op.args().size())
                    .filter(i -> Partials.dependsOn(op, i))
                    .forEach(i -> edge(op.arg(i), op.result()));
        }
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

    boolean isActive(Value value) {
        return active.contains(value);
    }

    /** The positions of the values that a loop carries with a derivative. */
    List<Integer> activeCarried(Op loop) {
        return IntStream.range(0, loop.results().size())
                .filter(i -> isActive(loop.carried().get(i))
                        || isActive(loop.results().get(i)))
                .boxed()
                .toList();
    }

    /** Whether the reverse sweep has anything to do for an operation. */
    boolean isReversed(Op op) {
        Boolean known = reversed.get(op);
        if (known == null) {
            known = op.code() == Opcode.INVOKE
                    || op.is(Flag.UNDO)
                    || (op.results().isEmpty() && Shadowed.hasShadow(op))
                    || op.results().stream().anyMatch(this::isActive)
                    || op.regions().stream().anyMatch(this::isReversed);
            reversed.put(op, known);
        }
        return known;
    }

    private boolean isReversed(Region region) {
        return !region.throwsAlways() && region.ops().stream().anyMatch(this::isReversed);
    }
}
