package org.adjoint4j.bytecode.internal.structure;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.ShadowSlots;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * The pass that makes a linearized program report its operations to a recorder. Each active value gets a name, which
 * travels with it as a tangent would: through branches, loops and calls beside it, and through memory in its shadow.
 */
public final class Recording extends Rewriter {
    private static final Helper RECORDER = Helper.effect(Hooks.class, "recorder");
    private static final Helper FINISH = Helper.effect(Hooks.class, "finish");
    private static final Helper TO_SLOT = Helper.pure(Hooks.class, "toSlot");
    private static final Helper FROM_SLOT = Helper.pure(Hooks.class, "fromSlot");
    private static final Helper WATCH = Helper.effect(Hooks.class, "watch");
    private static final Helper COPY = Helper.effect(Hooks.class, "copy");

    private final Map<Function, Function> functions;
    private final int lanes;
    private final Value recorder;
    private final Naming naming;
    private final Map<Value, Value> names = new HashMap<>();

    private Recording(Function target, boolean isEntry, Map<Function, Function> functions, int lanes) {
        super(new Builder(target.body()));
        this.functions = functions;
        this.lanes = lanes;
        recorder = isEntry
                ? builder.call(RECORDER)
                : target.params().get(target.params().size() - 1);
        naming = new Naming(builder, recorder, this::map, this::nameOf);
    }

    /** Returns the lanes that shadows need, in a program that watches for stale values or in one that does not. */
    public static int lanes(boolean watchesCaches) {
        return watchesCaches ? Hooks.WATCHING_LANES : 1;
    }

    /** The entry keeps its signature. Every other function also takes names and the recorder, and returns names. */
    public static Function of(Function entry, int lanes) {
        Map<Function, Function> functions = new HashMap<>();
        for (Function source : entry.program()) {
            List<Class<?>> params = withNames(Op.typesOf(source.params()), source.activeParams());
            params.add(Object.class);
            List<Class<?>> results = withNames(source.resultTypes(), source.activeResults());
            functions.put(source, source == entry ? source.blank() : new Function(source.name(), params, results));
        }
        functions.forEach((source, target) ->
                new Recording(target, source == entry, functions, lanes).build(source, target, source == entry));
        return Objects.requireNonNull(functions.get(entry));
    }

    private void build(Function source, Function target, boolean isEntry) {
        bindAll(source.params(), isEntry ? List.of() : positions(source.activeParams()), target.params());
        visitAll(source.body());
        List<Value> yields = source.body().yields();
        if (isEntry) {
            builder.call(FINISH, recorder, nameOf(yields.get(0)));
        }
        target.body().yields().addAll(withNames(yields, isEntry ? List.of() : positions(source.activeResults())));
    }

    private static List<Class<?>> withNames(List<Class<?>> types, BitSet active) {
        List<Class<?>> all = new ArrayList<>(types);
        active.stream().forEach(i -> all.add(long.class));
        return all;
    }

    private static List<Integer> positions(BitSet active) {
        return active.stream().boxed().toList();
    }

    private static List<Integer> floating(List<Value> values) {
        return IntStream.range(0, values.size())
                .filter(i -> values.get(i).isFloating())
                .boxed()
                .toList();
    }

    private List<Value> withNames(List<Value> values, List<Integer> positions) {
        List<Value> all = map(values);
        positions.forEach(i -> all.add(nameOf(values.get(i))));
        return all;
    }

    private void bindAll(List<Value> sources, List<Integer> positions, List<Value> all) {
        bind(sources, all);
        for (int i = 0; i < positions.size(); i++) {
            names.put(sources.get(positions.get(i)), all.get(sources.size() + i));
        }
    }

    private Value nameOf(Value value) {
        return names.getOrDefault(value, Naming.CONSTANT);
    }

    @Override
    protected void visit(Op op) {
        switch (op.code()) {
            case IF -> branch(op);
            case FOR, LOOP -> loop(op);
            case INVOKE -> invoke(op);
            case LOAD -> read(op, 2);
            case GET_FIELD -> read(op, 1);
            case STORE -> write(op, 3);
            case PUT_FIELD, INIT_FIELD -> write(op, 2);
            case COPY -> arrayCopy(op);
            default -> {
                if (op.code() == Opcode.NEW_ARRAY
                        && op.is(Flag.SHADOW)
                        && op.result().type() == double[].class) {
                    Value length = builder.apply(Opcode.MUL, map(op.arg(0)), Value.of(lanes));
                    bind(op.results(), copy(op.spec(), op, List.of(length)));
                    return;
                }
                super.visit(op);
                if (op.results().size() == 1 && op.result().isFloating()) {
                    names.put(op.result(), naming.of(op));
                }
            }
        }
    }

    /** An access has an argument at {@code shadow} only if it is active. */
    private void read(Op op, int shadow) {
        super.visit(op);
        if (op.args().size() > shadow) {
            Value numbers = map(op.arg(shadow));
            Value name = lanes == 1
                    ? builder.call(
                            FROM_SLOT, builder.value(beside(op, Opcode.ADJOINT_GET), double.class, numbers, index(op)))
                    : builder.call(WATCH, numbers, index(op));
            names.put(op.result(), name);
        }
    }

    private void write(Op op, int shadow) {
        super.visit(op);
        if (op.args().size() > shadow) {
            Value place = builder.apply(
                    Opcode.ADD, builder.apply(Opcode.MUL, index(op), Value.of(lanes)), Value.of(lanes / 2));
            Value slot = builder.call(TO_SLOT, nameOf(op.arg(shadow - 1)));
            builder.emit(beside(op, Opcode.ADJOINT_SET), List.of(map(op.arg(shadow)), place, slot), List.of());
        }
    }

    private Value index(Op access) {
        return access.code() == Opcode.LOAD || access.code() == Opcode.STORE
                ? map(access.arg(1))
                : Value.of(ShadowSlots.indexOf(access.attribute(Field.class)));
    }

    private static Spec beside(Op access, Opcode code) {
        return access.is(Flag.SPECULATIVE) ? Spec.of(code, Flag.SPECULATIVE) : Spec.of(code);
    }

    private void arrayCopy(Op op) {
        super.visit(op);
        if (op.args().size() > 5) {
            List<Value> args = map(op.args());
            builder.call(COPY, args.get(5), args.get(1), args.get(6), args.get(3), args.get(4), Value.of(lanes));
        }
    }

    private void invoke(Op op) {
        Function callee = op.attribute(Function.class);
        Function target = Objects.requireNonNull(functions.get(callee));
        List<Value> args = withNames(op.args(), positions(callee.activeParams()));
        args.add(recorder);
        List<Value> results = builder.emit(Spec.invoke(target).like(op.spec()), args, target.resultTypes());
        bindAll(op.results(), positions(callee.activeResults()), results);
    }

    private void branch(Op op) {
        List<Integer> positions = floating(op.results());
        List<Region> arms = op.regions().stream()
                .map(arm -> builder.region(() -> {
                    visitAll(arm);
                    return withNames(arm.yields(), positions);
                }))
                .toList();
        bindAll(op.results(), positions, builder.branch(op.spec(), map(op.args()), arms.get(0), arms.get(1)));
    }

    private void loop(Op op) {
        int count = op.results().size();
        List<Integer> positions = floating(op.carried());
        List<Value> initial = withNames(op.initial(), positions);
        Region body = new Region();
        op.body().params().forEach(param -> body.addParam(param.type()));
        positions.forEach(i -> body.addParam(long.class));
        int counters = op.body().params().size() - count;
        bind(op.body().params().subList(0, counters), body.params());
        bindAll(
                op.carried(),
                positions,
                body.params().subList(counters, body.params().size()));
        List<Value> yields = op.body().yields();
        body.yields().addAll(builder.within(body, () -> {
            visitAll(op.body());
            return withNames(yields.subList(0, count), positions);
        }));
        body.yields().addAll(map(yields.subList(count, yields.size())));
        List<Value> bounds = map(op.args().subList(0, op.args().size() - count));
        bindAll(op.results(), positions, builder.loop(op.spec(), bounds, initial, body));
    }
}
