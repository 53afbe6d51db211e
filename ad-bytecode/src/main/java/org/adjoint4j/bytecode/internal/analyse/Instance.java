package org.adjoint4j.bytecode.internal.analyse;

import java.util.Collection;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** What the analysis found out about a function in one calling context. */
public final class Instance {
    final Context context;
    private final Analysis analysis;

    Instance(Context context, Analysis analysis) {
        this.context = context;
        this.analysis = analysis;
    }

    public Function function() {
        return context.function;
    }

    /** Whether several calls lead here, so that it stays a function of its own. */
    public boolean isShared() {
        return context.isShared();
    }

    /** The first chain of calls that was found to lead here. */
    public @Nullable Location site() {
        return context.site();
    }

    public boolean isActive(Value value) {
        return analysis.active.contains(context, value);
    }

    public boolean isShadowed(Value value) {
        return value.isReference() && context.node(value).places.stream().anyMatch(analysis.shadows::isShadowed);
    }

    /** Whether an array of references has its elements' shadows in a parallel array. */
    public boolean isPaired(Value array) {
        return context.node(array).places.stream().anyMatch(analysis.shadows::isPaired);
    }

    /** Whether the object's shadow must be found by identity somewhere. */
    public boolean isLookedUp(Value object) {
        return context.node(object).places.stream().anyMatch(analysis.shadows::isLookedUp);
    }

    public @Nullable Refusal refusalAt(Op op) {
        return analysis.refusals.due(context.effectsOf(op));
    }

    /** Whether a refused operation must stay, so that what it would leave behind is still seen to be a cache. */
    public boolean leavesBehind(Op op) {
        return analysis.losses.feedsCache(context.effectsOf(op));
    }

    public Collection<Target> targetsOf(Op call) {
        return context.effectsOf(call).targets.values().stream()
                .map(to -> new Target(analysis.instanceOf(to.context()), to.classes(), to.initializes()))
                .toList();
    }

    /** Whether a call may run code other than its targets. */
    public boolean isOpaque(Op call) {
        return context.effectsOf(call).opaque;
    }
}
