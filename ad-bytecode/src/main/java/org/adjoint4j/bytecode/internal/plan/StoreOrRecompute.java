package org.adjoint4j.bytecode.internal.plan;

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
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.jspecify.annotations.Nullable;

/** Chooses, for one region, which of the values that its reverse needs are stored and which are computed again. */
final class StoreOrRecompute {
    /** The functions that take an instruction or two, and so less than a trip to the tape. */
    private static final Set<String> CHEAP =
            Set.of("abs max min signum copySign floor ceil rint round fma toRadians toDegrees".split(" "));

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
    StoreOrRecompute(
            Region region, @Nullable Op owner, BitSet lost, Map<Value, Op> needs, List<Slice> slices, TapePlan plan) {
        this.region = region;
        this.counter = owner instanceof Ops.CountedLoop loop ? loop.counter() : null;
        this.paramsAreGiven = owner == null;
        BitSet overwritten = (BitSet) lost.clone();
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            boolean intact = (op instanceof Ops.FieldAccess read && read.readsFinal())
                    || !op.reads().intersects(overwritten);
            if (plan.makesLateShadow(op) || (intact && isWorthRepeating(op) && plan.isOn(Pass.RECOMPUTATION))) {
                repeatable.addAll(op.results());
            }
            overwritten.or(op.writes());
        }
        for (Slice slice : slices) {
            for (Op read : slice.reads().leads().keySet()) {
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
        if (op instanceof Ops.MathCall call) {
            return op.is(Op.Flag.EXTRA) || !op.result().isFloating() || CHEAP.contains(call.name());
        } else if (op instanceof Ops.RuntimeCall call) {
            return op.isPure()
                    && Modifier.isStatic(call.helper().method().getModifiers())
                    && !op.result().isReference();
        } else if (op instanceof Ops.Call call) {
            return op.isRepeatable() && Members.isJdk(call.callee().owner());
        }
        return op.isRepeatable() && !(op.code() == Opcode.REM && op.result().isFloating());
    }

    /** What computing a value again takes. */
    static List<Value> operandsOf(Op op) {
        return op instanceof Ops.Linearized linearized ? List.of(linearized.value()) : op.args();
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
                graph.heldBy(value, slice.reads().first());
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
        return value.definer() instanceof Ops.MathCall call && call.name().equals(name) ? call : null;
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
