package org.adjoint4j.bytecode.internal.differentiate;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.analyse.Instance;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.ShadowSlots;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/**
 * Writes what the analysis found into the IR, so that later passes need no analysis: every active access names its
 * shadow, and every active elementary function its partial derivatives.
 */
public final class Linearizer extends Rewriter {
    private static final Helper LOOK_UP = Helper.pure(Frame.class, "shadowOf");
    private static final Helper WATCH = Helper.pure(Frame.class, "watchedShadowOf");
    private static final Helper ADOPT = Helper.effect(Frame.class, "adopt");
    private static final Refusal STALE = new Refusal(
            "a value that is left from an earlier call",
            "it may have been computed from that call's inputs, as in a cache, and that dependence is lost",
            "compute it afresh in each call, or read it through Ad.constant(...) if it is meant to be fixed");

    private final Program program;
    private final Instance in;
    private final Map<Value, Value> shadows = new HashMap<>();

    /** What the functions of one program share. */
    private static final class Program {
        final Analysis analysis;
        final Partials partials;
        final Map<Instance, Function> functions = new HashMap<>();
        final Deque<Instance> unbuilt = new ArrayDeque<>();
        /** A static field's shadow is looked up by one object that stands for the field. */
        final Map<Field, Value> statics = new HashMap<>();

        Program(Analysis analysis, Partials partials) {
            this.analysis = analysis;
            this.partials = partials;
        }

        List<Integer> shadowed(Instance in, List<Value> values) {
            return IntStream.range(0, values.size())
                    .filter(i -> in.isShadowed(values.get(i)))
                    .boxed()
                    .toList();
        }

        /** The entry always takes the shadow of x, and never one of the function. */
        List<Integer> shadowedParams(Instance in) {
            return in == analysis.entry()
                    ? List.of(1)
                    : shadowed(in, in.function().params());
        }

        Function of(Instance in) {
            return functions.computeIfAbsent(in, unseen -> {
                Function source = in.function();
                List<Value> yields = source.body().yields();
                List<Class<?>> params = Op.typesOf(source.params());
                List<Class<?>> results = new ArrayList<>(source.resultTypes());
                shadowedParams(in).forEach(i -> params.add(Types.shadowOf(params.get(i))));
                shadowed(in, yields).forEach(i -> results.add(Types.shadowOf(results.get(i))));
                Function target = new Function(source.name(), params, results);
                for (int i = 0; i < source.params().size(); i++) {
                    target.activeParams().set(i, in.isActive(source.params().get(i)));
                }
                for (int i = 0; i < yields.size(); i++) {
                    target.activeResults().set(i, in.isActive(yields.get(i)));
                }
                unbuilt.add(in);
                return target;
            });
        }
    }

    private Linearizer(Builder builder, Program program, Instance in) {
        super(builder);
        this.program = program;
        this.in = in;
    }

    public static Function run(Analysis analysis, Partials partials) {
        Program program = new Program(analysis, partials);
        Function entry = program.of(analysis.entry());
        while (!program.unbuilt.isEmpty()) {
            Instance in = program.unbuilt.remove();
            Function target = program.of(in);
            Linearizer pass = new Linearizer(new Builder(target.body()), program, in);
            Region source = in.function().body();
            pass.bindAll(source.params(), program.shadowedParams(in), target.params());
            pass.visitAll(source);
            target.body().yields().addAll(pass.withShadows(source.yields(), program.shadowed(in, source.yields())));
        }
        return entry;
    }

    /** The copies of some values, followed by the shadows of those at the given positions. */
    private List<Value> withShadows(List<Value> values, List<Integer> positions) {
        List<Value> all = map(values);
        positions.forEach(i -> all.add(shadowOf(values.get(i))));
        return all;
    }

    private void bindAll(List<Value> sources, List<Integer> positions, List<Value> all) {
        bind(sources, all);
        for (int i = 0; i < positions.size(); i++) {
            shadows.put(sources.get(positions.get(i)), all.get(sources.size() + i));
        }
    }

    /** Passive data that meets active data in one variable gets a shadow that nothing reads. */
    private Value shadowOf(Value object) {
        Value known = object.isConstant() ? Value.NULL : shadows.get(object);
        return known != null ? known : typed(builder.call(LOOK_UP, map(object)), Types.shadowOf(object.type()));
    }

    private Value typed(Value shadow, Class<?> type) {
        return builder.value(Spec.of(Opcode.CAST, type, Flag.SPECULATIVE), type, shadow);
    }

    @Override
    protected Spec specOf(Op op) {
        return op.spec().with(program.analysis.memoryOf(in, op));
    }

    @Override
    protected void visit(Op op) {
        switch (op.code()) {
            case IF -> branch(op);
            case FOR, LOOP -> loop(op);
            case INVOKE -> invoke(op);
            case LOAD, GET_FIELD -> read(op);
            case STORE, PUT_FIELD, INIT_FIELD -> write(op);
            case COPY -> arrayCopy(op);
            case OUTPUT -> builder.emit(specOf(op), List.of(map(op.arg(0)), sourceShadow(op)), List.of());
            default -> {
                super.visit(op);
                if (Partials.needsRule(op) && in.isActive(op.result())) {
                    linearize(op);
                }
            }
        }
        for (Value result : op.results()) {
            if (in.isShadowed(result) && !shadows.containsKey(result)) {
                shadows.put(result, newShadow(op, result));
            }
        }
    }

    private Value newShadow(Op op, Value object) {
        Class<?> type = Types.shadowOf(object.type());
        Class<?> allocated = op.code() == Opcode.NEW_LIKE ? object.type() : op.allocatedClass();
        if (op.code() == Opcode.CAST) {
            return typed(shadowOf(op.arg(0)), type);
        }
        if (allocated == null) {
            return shadowOf(object);
        }
        if (in.isLookedUp(object)) {
            return typed(builder.call(ADOPT, map(object)), type);
        }
        Class<?> array = type.isArray() ? type : double[].class;
        Value length = type.isArray() ? map(op.arg(op.args().size() - 1)) : Value.of(ShadowSlots.count(allocated));
        return builder.value(Spec.of(Opcode.NEW_ARRAY, array, Flag.SAFE, Flag.SHADOW), array, length);
    }

    private void linearize(Op op) {
        Value y = map(op.result());
        List<Value> operands = new ArrayList<>(List.of(y));
        for (int i = 0; i < op.args().size(); i++) {
            if (in.isActive(op.arg(i)) && Partials.dependsOn(op, i)) {
                operands.add(map(op.arg(i)));
                operands.add(program.partials.emit(builder, op, i, map(op.args()), y));
            }
        }
        bind(op.results(), builder.emit(Spec.linearized(Partials.nameOf(op)), operands, op.resultTypes()));
    }

    private void read(Op op) {
        List<Value> args = map(op.args());
        if (in.isActive(op.result())) {
            args.add(sourceShadow(op));
        }
        bind(op.results(), copy(specOf(op), op, args));
        if (op.code() == Opcode.LOAD && op.result().isReference() && in.isPaired(op.arg(0))) {
            Spec spec = op.is(Flag.SPECULATIVE) ? specOf(op) : specOf(op).with(Flag.SAFE);
            Value shadow = builder.value(spec, Object.class, typed(shadowOf(op.arg(0)), Object[].class), args.get(1));
            shadows.put(op.result(), typed(shadow, Types.shadowOf(op.result().type())));
        }
    }

    private Value sourceShadow(Op op) {
        if (!program.analysis.mayReadStale(in, op)) {
            return isStatic(op) || in.isShadowed(op.arg(0)) ? numbersOf(op, op.arg(0)) : Value.NULL;
        }
        Value slot = Value.of(op.code() == Opcode.GET_FIELD ? ShadowSlots.indexOf(op.attribute(Field.class)) : -1);
        Value holder = isStatic(op) ? staticKey(op) : map(op.arg(0));
        return typed(builder.call(WATCH, holder, slot, Value.object(STALE.at(op.location()))), double[].class);
    }

    private Value numbersOf(Op op, Value holder) {
        return typed(isStatic(op) ? builder.call(LOOK_UP, staticKey(op)) : shadowOf(holder), double[].class);
    }

    private static boolean isStatic(Op op) {
        return op.spec().attribute() instanceof Field field && Modifier.isStatic(field.getModifiers());
    }

    private Value staticKey(Op op) {
        return program.statics.computeIfAbsent(op.attribute(Field.class), Value::object);
    }

    private boolean writesActive(Op op) {
        return program.analysis.memoryOf(in, op).writes().intersects(program.analysis.activeCells());
    }

    private void write(Op op) {
        List<Value> args = map(op.args());
        Value stored = op.arg(op.args().size() - 1);
        if (stored.isFloating() && writesActive(op)) {
            args.add(numbersOf(op, op.arg(0)));
        }
        builder.emit(specOf(op), args, List.of());
        if (op.code() == Opcode.STORE && stored.isReference() && in.isPaired(op.arg(0))) {
            Value parallel = typed(shadowOf(op.arg(0)), Object[].class);
            builder.emit(specOf(op), List.of(parallel, args.get(1), shadowOf(stored)), List.of());
        }
    }

    private void arrayCopy(Op op) {
        List<Value> args = map(op.args());
        boolean paired = in.isPaired(op.arg(2));
        if (!paired && writesActive(op)) {
            args.addAll(List.of(sourceShadow(op), numbersOf(op, op.arg(2))));
        }
        builder.emit(specOf(op), args, List.of());
        if (paired) {
            builder.emit(
                    specOf(op),
                    List.of(shadowOf(op.arg(0)), args.get(1), shadowOf(op.arg(2)), args.get(3), args.get(4)),
                    List.of());
        }
    }

    private void invoke(Op op) {
        Instance callee = in.targetsOf(op).iterator().next().instance();
        Function target = program.of(callee);
        List<Value> args = withShadows(op.args(), program.shadowedParams(callee));
        List<Value> results = builder.emit(Spec.invoke(target).like(specOf(op)), args, target.resultTypes());
        bindAll(op.results(), program.shadowed(callee, callee.function().body().yields()), results);
    }

    private void branch(Op op) {
        List<Integer> positions = program.shadowed(in, op.results());
        List<Region> arms = op.regions().stream()
                .map(arm -> builder.region(() -> {
                    visitAll(arm);
                    return withShadows(arm.yields(), positions);
                }))
                .toList();
        bindAll(op.results(), positions, builder.branch(specOf(op), map(op.args()), arms.get(0), arms.get(1)));
    }

    private void loop(Op op) {
        int count = op.results().size();
        List<Integer> positions = program.shadowed(in, op.carried());
        List<Value> initial = withShadows(op.initial(), positions);
        Region body = new Region();
        if (op.code() == Opcode.FOR) {
            bind(op.body().params().get(0), body.addParam(int.class));
        }
        List<Value> params = new ArrayList<>();
        op.carried().forEach(param -> params.add(body.addParam(param.type())));
        positions.forEach(
                i -> params.add(body.addParam(Types.shadowOf(params.get(i).type()))));
        bindAll(op.carried(), positions, params);
        List<Value> yields = op.body().yields();
        body.yields().addAll(builder.within(body, () -> {
            visitAll(op.body());
            return withShadows(yields.subList(0, count), positions);
        }));
        body.yields().addAll(map(yields.subList(count, yields.size())));
        List<Value> bounds = map(op.args().subList(0, op.args().size() - count));
        bindAll(op.results(), positions, builder.loop(specOf(op), bounds, initial, body));
    }
}
