package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/** What one operation in one context does to memory, and the calls that it may make. */
final class Effects {
    /** A way from input to output that the generator cannot follow. */
    record Crossing(Node through, Refusal refusal) {}

    /** A {@link Target}, while the analysis is under way. */
    record Choice(
            Context context,
            Set<Class<?>> classes,
            @Nullable Class<?> initializes) {}

    final Context context;
    final Op op;
    final BitSet reads = new BitSet(0);
    final BitSet writes = new BitSet(0);
    /** Whether the operation runs, decided by the branches and loops around it. */
    final Node control;

    final List<Place> allocated = new ArrayList<>(0);
    /** The bodies that a call may run in place of itself. */
    final Map<Object, Choice> targets = new LinkedHashMap<>(0);
    /** The bodies that code which is not read may call back. */
    final Map<Object, Context> callbacks = new LinkedHashMap<>(0);

    final List<Crossing> crossings = new ArrayList<>(0);
    /** The written cells that the generator would not see being written. */
    final BitSet clobbers = new BitSet(0);

    /** The bodies that a call may run and that are left {@link Unread}. */
    final List<Function> unread = new ArrayList<>(0);

    /** Whether the evaluation is sure to end with an exception after this operation. */
    boolean doomed;

    /** Whether a call may also run code that is not read. */
    boolean opaque;

    boolean repeatable = true;

    /** Whether this is unknown code, which seems to touch so much that other refusals may be due to it alone. */
    boolean taintsMuch;

    /** Whether a refusal already stands before this operation. */
    boolean unreachable;

    Effects(Context context, Op op, Node control) {
        this.context = context;
        this.op = op;
        this.control = control;
    }

    Node arg(int index) {
        return context.node(op.arg(index));
    }

    Node result() {
        return context.node(op.result());
    }

    /** What this names, if it is a CALL. */
    Callee callee() {
        return ((Ops.Call) op).callee();
    }

    List<Context> callees() {
        List<Context> callees = new ArrayList<>(callbacks.values());
        targets.values().forEach(target -> callees.add(target.context()));
        return callees;
    }

    boolean isWithin(Context outer) {
        return context == outer || (context.caller != null && context.caller.isWithin(outer));
    }

    /** Whether this runs within a method that has rules. */
    boolean isUnderRule() {
        for (Effects call = context.caller; call != null; call = call.context.caller) {
            if (call.op instanceof Ops.Call ruled && !ruled.callee().ruled().isEmpty()) {
                return true;
            }
        }
        return false;
    }

    Location location() {
        return op.location().calledFrom(context.site());
    }
}
