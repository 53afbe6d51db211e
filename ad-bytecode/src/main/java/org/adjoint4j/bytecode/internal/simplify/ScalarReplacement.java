package org.adjoint4j.bytecode.internal.simplify;

import java.lang.reflect.Field;
import java.util.ArrayList;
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
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Turns the fields of an object that never escapes into plain values; likewise a short array with constant indices. */
final class ScalarReplacement extends Rewriter {
    private static final int MAX_ELEMENTS = 16;
    private static final Set<Class<?>> PLAIN_ARRAYS =
            Set.of(double[].class, float[].class, int[].class, long[].class, Object[].class);

    /** A field or an element of a replaced object. */
    private record Slot(Value object, Object part, Class<?> type) {}

    private final Set<Value> replaced = new HashSet<>();
    private Map<Slot, Value> slots = new LinkedHashMap<>();

    ScalarReplacement(Builder builder, Function source) {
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
        return switch (op.code()) {
            case GET_FIELD, PUT_FIELD, INIT_FIELD -> {
                Field field = op.attribute(Field.class);
                yield field.getDeclaringClass().isAssignableFrom(type)
                        ? new Slot(op.arg(0), field, Types.erase(field.getType()))
                        : null;
            }
            case LOAD, STORE ->
                op.arg(1).constant() instanceof Integer index
                                && allocation.arg(0).constant() instanceof Integer length
                                && index >= 0
                                && index < length
                        ? new Slot(op.arg(0), index, Types.erase(type.componentType()))
                        : null;
            default -> null;
        };
    }

    @Override
    protected void visit(Op op) {
        Slot slot = slotOf(op);
        if (replaced.isEmpty()) {
            super.visit(op);
        } else if (slot != null && replaced.contains(slot.object())) {
            if (op.results().isEmpty()) {
                slots.put(slot, map(op.arg(op.args().size() - 1)));
            } else {
                bind(op.result(), builder.coerce(read(slot), op.result().type()));
            }
        } else if (op.code() == Opcode.IF) {
            branch(op);
        } else if (op.isLoop()) {
            loop(op);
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

    private void branch(Op op) {
        List<Slot> written = writtenIn(op);
        List<Value> before = written.stream().map(this::read).toList();
        List<Region> arms = new ArrayList<>();
        for (Region arm : op.regions()) {
            assign(written, before);
            arms.add(copyRegion(arm));
            written.forEach(slot -> arms.get(arms.size() - 1).yields().add(read(slot)));
        }
        finish(op, written, builder.branch(specOf(op), map(op.args()), arms.get(0), arms.get(1)));
    }

    private void loop(Op op) {
        List<Slot> written = writtenIn(op);
        List<Value> initial = map(op.initial());
        Region body = new Region();
        op.body().params().forEach(param -> body.addParam(param.type()));
        List<Value> params = List.copyOf(body.params());
        for (Slot slot : written) {
            initial.add(read(slot));
            slots.put(slot, body.addParam(slot.type()));
        }
        body.yields().addAll(builder.within(body, () -> inline(op.body(), params)));
        body.yields()
                .addAll(op.results().size(), written.stream().map(this::read).toList());
        List<Value> bounds =
                map(op.args().subList(0, op.args().size() - op.results().size()));
        finish(op, written, builder.loop(specOf(op), bounds, initial, body));
    }

    private void finish(Op op, List<Slot> written, List<Value> results) {
        bind(op.results(), results);
        assign(written, results.subList(op.results().size(), results.size()));
    }

    private void assign(List<Slot> targets, List<Value> values) {
        for (int i = 0; i < targets.size(); i++) {
            slots.put(targets.get(i), values.get(i));
        }
    }
}
