package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** A function in one calling context, with what the analysis found out about it there. */
public final class Instance {
    /** A call to no more operations than this is inlined even if it is passive, so that it can be optimized. */
    private static final int SMALL = 60;

    final Function function;
    final @Nullable Effects caller;
    final Map<Op, Effects> effects = new LinkedHashMap<>();
    final Node control = new Node();
    final List<Effects> callers = new ArrayList<>();

    final BitSet reads = new BitSet(0);
    final BitSet writes = new BitSet(0);
    final BitSet creates = new BitSet(0);
    boolean repeatable = true;
    /** The number of operations, with those of the callees, up to a cap. */
    int weight;

    /** Whether generated code runs this function already. */
    boolean generated;
    /** Whether running the original method would lose a derivative. */
    boolean mustTransform;
    /** Whether it must be transformed for a reason that its results and its writes do not show. */
    boolean isNeeded;

    /** Whether it makes or moves objects that have shadows, which is faster in generated code. */
    boolean handlesShadows;
    /** False for a constructor whose object the JVM must make, and for a lambda that the JVM has made. */
    boolean inlinable = true;

    /** Whether it stays a function of its own because the chain of calls to it is too long to inline. */
    boolean isCutOff;

    Bodies.Kind kind = Bodies.Kind.USER;

    private final Map<Value, Node> nodes = new HashMap<>();

    Instance(Function function, @Nullable Effects caller) {
        this.function = function;
        this.caller = caller;
    }

    public Function function() {
        return function;
    }

    /** Whether several calls lead here, so that it stays a function of its own. */
    public boolean isShared() {
        return callers.size() > 1 || isCutOff;
    }

    Node node(Value value) {
        return value.isConstant() ? new Node() : nodes.computeIfAbsent(value, unseen -> new Node());
    }

    /** What the first parameter may point to. */
    List<Place> receivers() {
        return function.params().isEmpty() ? List.of() : node(function.params().get(0)).places;
    }

    /** Whether generated code runs this function in place of a call to it. */
    boolean isWorthInlining() {
        boolean optional = kind != Bodies.Kind.LAST_RESORT && kind != Bodies.Kind.STREAM;
        return generated
                || (inlinable && (mustTransform || (optional && (handlesShadows || (!isShared() && weight <= SMALL)))));
    }

    Effects effectsOf(Op op) {
        return Objects.requireNonNull(effects.get(op));
    }

    /** The first chain of calls that was found to lead here. */
    public @Nullable Location site() {
        return caller == null ? null : caller.location();
    }

    public boolean isActive(Value value) {
        return value.isFloating() && node(value).isActive();
    }

    public boolean isShadowed(Value value) {
        return value.isReference() && node(value).places.stream().anyMatch(Place::isShadowed);
    }

    /** Whether an array of references has its elements' shadows in a parallel array. */
    public boolean isPaired(Value array) {
        return node(array).places.stream().anyMatch(place -> place.paired);
    }

    /** Whether the object's shadow must be found by identity somewhere. */
    public boolean isLookedUp(Value object) {
        return node(object).places.stream().anyMatch(place -> place.lookedUp);
    }

    public @Nullable Refusal refusalAt(Op op) {
        return effectsOf(op).unreachable || effectsOf(op).deferred ? null : effectsOf(op).refusal;
    }

    /** Whether a refused operation must stay, so that what it would leave behind is still seen to be a cache. */
    public boolean leavesBehind(Op op) {
        return effectsOf(op).lasts;
    }

    public Collection<Target> targetsOf(Op call) {
        return effectsOf(call).targets.values();
    }

    /** Whether a call may run code other than its targets. */
    public boolean isOpaque(Op call) {
        return effectsOf(call).opaque;
    }
}
