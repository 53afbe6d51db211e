package org.adjoint4j.bytecode.internal.simplify;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Turns the fields of an object that never escapes into plain values; likewise a short array with constant indices. */
public final class ScalarReplacement extends Rewriter {
    /** A 4 by 4 matrix. More would not stay in registers, and each is carried around every loop that writes it. */
    private static final int MAX_ELEMENTS = 16;

    private static final Set<Class<?>> PLAIN_ARRAYS =
            Set.of(double[].class, float[].class, int[].class, long[].class, Object[].class);

    /** A field or an element of a replaced object. */
    private record Slot(Value object, Object part, Class<?> type) {}

    private final Set<Value> replaced = new HashSet<>();
    private final Map<Slot, Value> slots = new LinkedHashMap<>();

    public ScalarReplacement(Builder builder, Function source) {
        super(builder);
        Set<Value> escaping = new HashSet<>(source.body().yields());
        source.body().walk(op -> {
            if (isCandidate(op)) {
                replaced.add(op.result());
            }
            escaping.addAll(
                    op.args().subList(slotOf(op) == null ? 0 : 1, op.args().size()));
            op.regions().forEach(region -> escaping.addAll(region.yields()));
        });
        replaced.removeAll(escaping);
    }

    private static boolean isCandidate(Op op) {
        return op.code() == Opcode.NEW_ARRAY
                ? PLAIN_ARRAYS.contains(op.allocatedClass())
                        && op.arg(0).constant() instanceof Integer length
                        && length >= 0
                        && length <= MAX_ELEMENTS
                : op.allocatedClass() != null;
    }

    /** The slot that an operation reads or writes, if it is a fixed part of a new object. */
    private static @Nullable Slot slotOf(Op op) {
        Op allocation = op.args().isEmpty() ? null : op.arg(0).definer();
        Class<?> type = allocation == null ? null : allocation.allocatedClass();
        if (allocation == null || type == null) {
            return null;
        }
        if (op instanceof Ops.FieldAccess access
                && access.field().getDeclaringClass().isAssignableFrom(type)) {
            return new Slot(
                    access.holder(), access.field(), Types.erase(access.field().getType()));
        }
        return op instanceof Ops.ElementAccess access
                        && access.index().constant() instanceof Integer index
                        && allocation.arg(0).constant() instanceof Integer length
                        && index >= 0
                        && index < length
                ? new Slot(access.holder(), index, Types.erase(type.componentType()))
                : null;
    }

    @Override
    protected void visit(Op op) {
        Slot slot = slotOf(op);
        if (replaced.isEmpty()) {
            super.visit(op);
        } else if (slot != null && replaced.contains(slot.object())) {
            if (op.results().isEmpty()) {
                slots.put(slot, map(((Ops.HeapAccess) op).stored()));
            } else {
                bind(op.result(), builder.coerce(read(slot), op.result().type()));
            }
        } else if (op instanceof Ops.Branch branch) {
            branch(branch);
        } else if (op instanceof Ops.Loop loop) {
            loop(loop);
        } else if (op.results().isEmpty() || !replaced.contains(op.result())) {
            super.visit(op);
        }
    }

    private Value read(Slot slot) {
        return slots.getOrDefault(slot, Value.zero(slot.type()));
    }

    /** The slots of outer objects that are written within a branch or a loop. */
    private List<Slot> writtenIn(Op control) {
        Set<Slot> written = new LinkedHashSet<>();
        Set<Value> inner = new HashSet<>();
        control.walk(op -> {
            inner.addAll(op.results());
            Slot slot = slotOf(op);
            if (slot != null
                    && op.results().isEmpty()
                    && replaced.contains(slot.object())
                    && !inner.contains(slot.object())) {
                written.add(slot);
            }
        });
        return List.copyOf(written);
    }

    private List<Value> read(List<Slot> sources) {
        return sources.stream().map(this::read).toList();
    }

    private void branch(Ops.Branch branch) {
        List<Slot> written = writtenIn(branch);
        List<Value> before = read(written);
        List<Value> results = reshape(branch, arm -> {
            assign(written, before);
            return join(inline(arm, List.of()), read(written));
        });
        bind(branch.results(), results);
        assign(written, results.subList(branch.results().size(), results.size()));
    }

    private void loop(Ops.Loop loop) {
        List<Slot> written = writtenIn(loop);
        List<Class<?>> types = written.stream().<Class<?>>map(Slot::type).toList();
        assign(written, extend(loop, read(written), types, carried -> {
            assign(written, carried);
            visitAll(loop.body());
            return read(written);
        }));
    }

    private void assign(List<Slot> targets, List<Value> values) {
        for (int i = 0; i < targets.size(); i++) {
            slots.put(targets.get(i), values.get(i));
        }
    }
}
