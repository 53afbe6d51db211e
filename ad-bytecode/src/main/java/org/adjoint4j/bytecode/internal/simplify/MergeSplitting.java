package org.adjoint4j.bytecode.internal.simplify;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Passes an immutable object through a branch or around a loop as its fields, where nothing but those is ever asked
 * of it. Its allocations then no longer escape. A witness, null only if the object was, takes the object's place.
 */
public final class MergeSplitting extends Rewriter {
    private static final Value PRESENT = Value.object(MergeSplitting.class);

    /** The merges that are connected, and the fields that are read of them. */
    private static final class Web {
        final List<Value> members = new ArrayList<>();
        final Set<Field> fields = new LinkedHashSet<>();

        /** The declared classes of the objects that come in. */
        final Set<Class<?>> classes = new HashSet<>();

        boolean allocates;
        boolean needsObject;
    }

    private final Map<Value, Web> webs = new HashMap<>();
    private final Map<List<Object>, Value> parts = new HashMap<>();
    private final Map<Field, Memory> memories = new HashMap<>();

    /** The casts of generic code that cannot fail. Once they are gone, a later round can split their merges. */
    private final Set<Op> needlessCasts = new HashSet<>();

    public MergeSplitting(Builder builder, Function source) {
        super(builder);
        source.body()
                .walk(op -> op.forEachMerge((from, to) -> {
                    if (to.type() == Object.class) {
                        webs.computeIfAbsent(to, merge -> new Web());
                    }
                }));
        webs.forEach((value, web) -> web.members.add(value));
        source.body().walk(op -> {
            op.forEachMerge(this::connect);
            // A loop's parameter and its result are split alike or not at all.
            for (int i = 0; op instanceof Ops.Loop loop && i < op.results().size(); i++) {
                connect(loop.carried().get(i), op.result(i));
            }
        });
        source.body().yields().forEach(this::expose);
        source.body().walk(this::noteUses);
        webs.values().removeIf(web -> web.needsObject || !web.allocates || web.fields.isEmpty());
    }

    private void connect(Value from, Value to) {
        Web target = webs.get(to);
        Web other = webs.get(from);
        if (target == null) {
            expose(from);
        } else if (other == null) {
            target.allocates |= from.definer() != null && from.definer().allocatedClass() != null;
            if (from.type() != Types.NULL) {
                target.classes.add(declaredClass(from));
            }
        } else if (other != target) {
            Web larger = other.members.size() > target.members.size() ? other : target;
            Web smaller = larger == other ? target : other;
            smaller.members.forEach(member -> webs.put(member, larger));
            larger.members.addAll(smaller.members);
            larger.classes.addAll(smaller.classes);
            larger.allocates |= smaller.allocates;
            larger.needsObject |= smaller.needsObject;
        }
    }

    private static Class<?> declaredClass(Value object) {
        Op definer = object.definer();
        Class<?> known = definer instanceof Ops.FieldAccess read
                ? read.field().getType()
                : definer instanceof Ops.Typed made ? made.type() : definer == null ? null : definer.allocatedClass();
        return Objects.requireNonNullElse(known, Object.class);
    }

    private void noteUses(Op op) {
        Web web = op.args().isEmpty() ? null : webs.get(op.arg(0));
        if (web != null
                && op.code() == Opcode.CAST
                && op.result().type() == Object.class
                && web.classes.stream().allMatch(((Ops.Typed) op).type()::isAssignableFrom)) {
            needlessCasts.add(op);
        }
        if (web != null && op instanceof Ops.FieldAccess read && read.readsFinal()) {
            web.fields.add(read.field());
            memories.computeIfAbsent(read.field(), unseen -> Memory.reading(new BitSet()))
                    .reads()
                    .or(op.reads());
        } else if (op.code() != Opcode.NULL_CHECK
                && !op.isLoop()
                && !(op.code() == Opcode.TEST && op.arg(1).equals(Value.NULL))) {
            op.args().forEach(this::expose);
        }
    }

    private void expose(Value value) {
        Web web = webs.get(value);
        if (web != null) {
            web.needsObject = true;
        }
    }

    @Override
    protected void visit(Op op) {
        if (needlessCasts.contains(op)) {
            bind(op.result(), map(op.arg(0)));
        } else if (op instanceof Ops.FieldAccess read && read.isRead() && webs.containsKey(op.arg(0))) {
            if (op.hasEffect()) {
                builder.effect(Op.Spec.of(Opcode.NULL_CHECK), map(op.arg(0)));
            }
            bind(op.result(), part(read.holder(), read.field()));
        } else if (op.regions().isEmpty() || op.results().stream().noneMatch(webs::containsKey)) {
            super.visit(op);
        } else if (op instanceof Ops.Loop loop) {
            loop(loop);
        } else {
            receive(op, op.results(), reshape((Ops.Branch) op, arm -> {
                visitAll(arm);
                return split(op, arm.yields());
            }));
        }
    }

    private void loop(Ops.Loop loop) {
        List<Class<?>> types = new ArrayList<>();
        for (Value result : loop.results()) {
            types.add(result.type());
            fieldsOf(result).forEach(field -> types.add(Types.erase(field.getType())));
        }
        receive(loop, loop.results(), reshape(loop, split(loop, loop.initial()), types, carried -> {
            receive(loop, loop.carried(), carried);
            visitAll(loop.body());
            return split(loop, loop.next());
        }));
    }

    private Set<Field> fieldsOf(Value result) {
        Web web = webs.get(result);
        return web == null ? Set.of() : web.fields;
    }

    private List<Value> split(Op op, List<Value> incoming) {
        List<Value> values = new ArrayList<>();
        for (int i = 0; i < op.results().size(); i++) {
            Value object = incoming.get(i);
            Set<Field> fields = fieldsOf(op.result(i));
            boolean fresh = object.definer() != null && object.definer().allocatedClass() != null;
            values.add(fresh && !fields.isEmpty() ? PRESENT : map(object));
            fields.forEach(field -> values.add(part(object, field)));
        }
        return values;
    }

    private void receive(Op op, List<Value> merges, List<Value> values) {
        Iterator<Value> next = values.iterator();
        for (int i = 0; i < merges.size(); i++) {
            Value merge = merges.get(i);
            bind(merge, next.next());
            fieldsOf(op.result(i)).forEach(field -> parts.put(List.of(merge, field), next.next()));
        }
    }

    private Value part(Value object, Field field) {
        Class<?> type = Types.erase(field.getType());
        if (webs.containsKey(object)) {
            return Objects.requireNonNull(parts.get(List.of(object, field)));
        }
        if (object.isConstant()) {
            return Value.undefined(type);
        }
        return builder.value(
                Op.Spec.of(Opcode.GET_FIELD, field, Op.Flag.SPECULATIVE).with(memories.get(field)), type, map(object));
    }
}
