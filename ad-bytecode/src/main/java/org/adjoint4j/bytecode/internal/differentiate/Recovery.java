package org.adjoint4j.bytecode.internal.differentiate;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.jspecify.annotations.Nullable;

/** Chooses, for one region, which of the values that its reverse needs are stored and which are computed again. */
final class Recovery {
    private static final Set<String> CHEAP = Set.of(
            "abs",
            "max",
            "min",
            "signum",
            "copySign",
            "floor",
            "ceil",
            "rint",
            "round",
            "fma",
            "toRadians",
            "toDegrees");

    private final Region region;
    private final @Nullable Value counter;
    /** The values that can be computed again from their operands. */
    private final Set<Value> repeatable = new HashSet<>();
    /** Those of them that need nothing stored in this region. */
    private final Set<Value> free = new HashSet<>();

    private final boolean paramsAreGiven;

    /** The stored values, each with the operation that needs it. */
    final Map<Value, Op> stored = new LinkedHashMap<>();
    /** The values from outside that are needed, each with the operation that needs it. */
    final Map<Value, Op> outer = new LinkedHashMap<>();

    final List<Op> recomputed = new ArrayList<>();

    /** The slices that are kept, each with the operation that needs it. */
    final IdentityHashMap<Slice, Op> keptSlices = new IdentityHashMap<>();

    final List<Op> slicedReads = new ArrayList<>();

    /** The values that a slice would hold. */
    private final Map<Value, Slice> sliceOf = new HashMap<>();

    /** {@code owner} is the region's operation, or null for a function, whose caller gives the parameters again. */
    Recovery(
            Region region,
            @Nullable Op owner,
            BitSet writtenAfter,
            Map<Value, Op> needs,
            List<Slice> slices,
            Set<Op> lateShadows) {
        this.region = region;
        this.counter =
                owner != null && owner.code() == Opcode.FOR ? region.params().get(0) : null;
        this.paramsAreGiven = owner == null;
        BitSet overwritten = (BitSet) writtenAfter.clone();
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            if (lateShadows.contains(op)
                    || (isWorthRepeating(op)
                            && (Replay.readsFinalField(op) || !op.reads().intersects(overwritten)))) {
                repeatable.addAll(op.results());
            }
            overwritten.or(op.writes());
        }
        for (Slice slice : slices) {
            for (Op read : slice.offsets().keySet()) {
                if (!repeatable.contains(read.result())) {
                    sliceOf.put(read.result(), slice);
                }
                if (!repeatable.contains(read.result()) && slice.nest().size() > 1) {
                    free.add(read.result()); // one copy serves many runs of the loop
                }
            }
        }
        for (Op op : region.ops()) {
            if (op.results().size() == 1
                    && repeatable.contains(op.result())
                    && operandsOf(op).stream().allMatch(this::isFree)) {
                free.add(op.result());
            }
        }
        collect(needs, cut(needs.keySet()));
    }

    private static boolean isWorthRepeating(Op op) {
        return switch (op.code()) {
            case MATH ->
                op.is(Flag.EXTRA)
                        || !op.result().isFloating()
                        || CHEAP.contains(op.attribute(Method.class).getName());
            case REM -> !op.result().isFloating();
            case RUNTIME ->
                op.isPure()
                        && Modifier.isStatic(op.attribute(Helper.class).method().getModifiers())
                        && !op.result().isReference();
            case CALL ->
                op.isRepeatable() && Members.isJdk(op.attribute(Callee.class).owner());
            default -> op.isRepeatable();
        };
    }

    /** What computing a value again takes. */
    static List<Value> operandsOf(Op op) {
        return op.code() == Opcode.LINEARIZED ? op.args().subList(0, 1) : op.args();
    }

    boolean isRepeatable(Value value) {
        return repeatable.contains(value);
    }

    boolean isFree(Value value) {
        return isOuter(value) || value.equals(counter) || free.contains(value);
    }

    private boolean isOuter(Value value) {
        return value.owner() != region || (paramsAreGiven && value.definer() == null);
    }

    private Set<Value> cut(Set<Value> needs) {
        MinCut graph = new MinCut();
        Deque<Value> open = new ArrayDeque<>();
        needs.stream().filter(value -> !isFree(value)).forEach(open::add);
        open.forEach(graph::needed);
        Set<Value> seen = new HashSet<>(open);
        while (!open.isEmpty()) {
            Value value = open.pop();
            Op definer = value.definer();
            Slice slice = sliceOf.get(value);
            if (slice != null) {
                graph.heldBy(value, slice.offsets().keySet().iterator().next());
                continue;
            }
            if (definer == null || !repeatable.contains(value)) {
                graph.mustBeStored(value);
                continue;
            }
            for (Value operand : operandsOf(definer)) {
                if (!isFree(operand)) {
                    graph.computedFrom(value, operand);
                    if (seen.add(operand)) {
                        open.push(operand);
                    }
                }
            }
        }
        Set<Value> cut = new HashSet<>();
        graph.solve().forEach(value -> cut.add(rootBehind(value)));
        return cut;
    }

    /** Roots and quotients share one unit of the processor, so the division by a root waits for the reverse sweep. */
    private Value rootBehind(Value value) {
        Op quotient = value.definedBy(Opcode.DIV);
        if (quotient == null || !repeatable.contains(value) || !quotient.arg(0).isConstant()) {
            return value;
        }
        Value divisor = quotient.arg(1);
        Op size = mathNamed("abs", divisor);
        Value root = size != null && repeatable.contains(divisor) ? size.arg(0) : divisor;
        return mathNamed("sqrt", root) != null && !isOuter(root) ? root : value;
    }

    private static @Nullable Op mathNamed(String name, Value value) {
        Op op = value.definedBy(Opcode.MATH);
        return op != null && op.attribute(Method.class).getName().equals(name) ? op : null;
    }

    private void collect(Map<Value, Op> needs, Set<Value> cut) {
        Set<Op> again = new HashSet<>();
        Deque<Map.Entry<Value, Op>> open = new ArrayDeque<>(needs.entrySet());
        while (!open.isEmpty()) {
            Map.Entry<Value, Op> need = open.pop();
            Value value = need.getKey();
            Op definer = value.definer();
            if (value.isConstant() || value.equals(counter)) {
                continue;
            }
            if (isOuter(value)) {
                outer.putIfAbsent(value, need.getValue());
            } else if (cut.contains(value)) {
                stored.putIfAbsent(value, need.getValue());
            } else if (sliceOf.containsKey(value)) {
                keptSlices.putIfAbsent(sliceOf.get(value), need.getValue());
                if (!slicedReads.contains(definer)) {
                    slicedReads.add(Objects.requireNonNull(definer));
                }
            } else if (definer != null && again.add(definer)) {
                operandsOf(definer).forEach(operand -> open.push(Map.entry(operand, need.getValue())));
            }
        }
        region.ops().stream().filter(again::contains).forEach(recomputed::add);
    }
}
