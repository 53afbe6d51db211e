package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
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
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.Lanes;

/**
 * The tangent pass. On a linearized program it gives a directional derivative, and on a reversed one a Hessian-vector
 * product.
 */
public final class Tangent extends Rewriter {
    private static final Helper FUNCTION = Helper.pure(Lanes.class, "functionOf");
    private static final Helper DIRECTION = Helper.pure(Lanes.class, "directionOf");
    private static final Value ZERO = Value.of(0.0);

    private final Map<Function, Function> functions;
    private final Partials partials;
    private final ShadowLanes lanes;
    private final Activity activity;
    private final Map<Value, Value> tangents = new HashMap<>();

    private Tangent(Function source, Function target, Map<Function, Function> functions, Partials partials, int lanes) {
        super(new Builder(target.body()));
        this.functions = functions;
        this.partials = partials;
        this.lanes = new ShadowLanes(source, this, builder, lanes);
        this.activity = Activity.ofTangents(source);
    }

    /**
     * The entry keeps its signature: tangents go in and out through shadows of {@code lanes} lanes. If {@code
     * splitsInput}, it takes a {@link Lanes.Seeded} for the function, and the product alone for the shadow of x.
     */
    public static Function of(Function entry, Partials partials, int lanes, boolean splitsInput) {
        Map<Function, Function> functions = new HashMap<>();
        for (Function source : entry.program()) {
            List<Class<?>> params = withTangents(Op.typesOf(source.params()));
            functions.put(
                    source,
                    source == entry
                            ? source.blank()
                            : new Function(source.name(), params, withTangents(source.resultTypes())));
        }
        functions.forEach((source, target) -> {
            Tangent pass = new Tangent(source, target, functions, partials, lanes);
            pass.bindAll(source.params(), floating(source.params()), target.params());
            if (splitsInput && source == entry) {
                pass.unpack(source.params(), target.params());
            }
            pass.visitAll(source.body());
            List<Value> yields = source.body().yields();
            target.body().yields().addAll(pass.withTangents(yields, source == entry ? List.of() : floating(yields)));
        });
        return Objects.requireNonNull(functions.get(entry));
    }

    private void unpack(List<Value> sources, List<Value> params) {
        bind(sources.get(0), builder.call(FUNCTION, params.get(0)));
        Value direction = builder.call(DIRECTION, params.get(0));
        lanes.splitInput(sources.get(ShadowLanes.INPUT), params.get(1), direction, params.get(ShadowLanes.INPUT));
    }

    private static List<Class<?>> withTangents(List<Class<?>> types) {
        List<Class<?>> all = new ArrayList<>(types);
        types.stream().filter(Types::isFloating).forEach(type -> all.add(double.class));
        return all;
    }

    private List<Value> withTangents(List<Value> values, List<Integer> positions) {
        List<Value> all = map(values);
        positions.forEach(i -> all.add(tangentOf(values.get(i))));
        return all;
    }

    private static List<Integer> floating(List<Value> values) {
        return IntStream.range(0, values.size())
                .filter(i -> values.get(i).isFloating())
                .boxed()
                .toList();
    }

    private void bindAll(List<Value> sources, List<Integer> positions, List<Value> all) {
        bind(sources, all);
        for (int i = 0; i < positions.size(); i++) {
            tangents.put(sources.get(positions.get(i)), all.get(sources.size() + i));
        }
    }

    private Value tangentOf(Value value) {
        return tangents.getOrDefault(value, ZERO);
    }

    @Override
    protected void visit(Op op) {
        switch (op.code()) {
            case IF -> branch(op);
            case FOR, LOOP -> loop(op);
            case INVOKE -> {
                Function target = Objects.requireNonNull(functions.get(op.attribute(Function.class)));
                List<Value> args = withTangents(op.args(), floating(op.args()));
                bindAll(
                        op.results(),
                        floating(op.results()),
                        builder.emit(Spec.invoke(target).like(op.spec()), args, target.resultTypes()));
            }
            case ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD -> {
                List<Value> written = op.args().subList(2, op.args().size());
                List<Value> itsTangent = written.stream().map(this::tangentOf).toList();
                bind(op.results(), lanes.access(op.spec(), op.arg(0), op.arg(1), ShadowLanes.ADJOINT, map(written)));
                note(op, lanes.access(op.spec(), op.arg(0), op.arg(1), ShadowLanes.ADJOINT_TANGENT, itsTangent));
            }
            case RESERVE, RELEASE -> {
                TapeBlock block = op.attribute(TapeBlock.class);
                bind(
                        op.results(),
                        copy(
                                block.type() == double.class ? Spec.of(op.code(), block.doubled()) : op.spec(),
                                op,
                                map(op.args())));
            }
            case TAPE_READ, TAPE_WRITE -> tape(op);
            default -> {
                if (op.is(Flag.SHADOW) && op.result().type() == double[].class) {
                    bind(op.result(), lanes.allocate(op));
                } else if (op.code() != Opcode.RUNTIME || !lanes.rewrite(op)) {
                    plain(op);
                }
            }
        }
    }

    private void plain(Op op) {
        super.visit(op);
        Shadowed access = Shadowed.of(op);
        if (access != null) {
            Value stored = access.stored();
            Spec spec = Shadowed.beside(op, stored == null ? Opcode.ADJOINT_GET : Opcode.ADJOINT_SET);
            note(
                    op,
                    lanes.access(
                            spec,
                            access.shadow(),
                            access.index(),
                            lanes.tangent(),
                            stored == null ? List.of() : List.of(tangentOf(stored))));
        } else if (op.code() == Opcode.COPY && Shadowed.hasShadow(op)) {
            lanes.copyTangents(op);
        } else if (op.results().size() == 1 && activity.isActive(op.result())) {
            tangents.put(op.result(), arithmetic(op));
        }
    }

    private void note(Op op, List<Value> read) {
        read.forEach(tangent -> tangents.put(op.result(), tangent));
    }

    private void tape(Op op) {
        if (op.arg(0).type() != double[].class) {
            super.visit(op);
            return;
        }
        List<Value> args = map(op.args());
        args.set(2, builder.apply(Opcode.MUL, args.get(2), Value.of(2)));
        bind(op.results(), copy(op.spec(), op, args));
        args.set(2, builder.apply(Opcode.ADD, args.get(2), Value.of(1)));
        if (op.code() == Opcode.TAPE_WRITE) {
            args.set(3, tangentOf(op.arg(3)));
        }
        note(op, copy(op.spec(), op, args));
    }

    private Value arithmetic(Op op) {
        Value first = tangentOf(op.arg(0));
        Value last = tangentOf(op.arg(op.args().size() - 1));
        return switch (op.code()) {
            case ADD -> plus(first, last);
            case SUB -> plus(first, builder.apply(Opcode.NEG, last));
            case NEG -> builder.apply(Opcode.NEG, first);
            case MUL, TIMES -> plus(times(first, map(op.arg(1))), times(last, map(op.arg(0))));
            case CONVERT, SURROGATE -> last;
            case SELECT -> builder.select(map(op.arg(0)), tangentOf(op.arg(1)), last);
            case LINEARIZED -> {
                Value sum = ZERO;
                for (int i = 1; i < op.args().size(); i += 2) {
                    sum = plus(sum, times(tangentOf(op.arg(i)), map(op.arg(i + 1))));
                }
                yield sum;
            }
            default -> {
                Value sum = ZERO;
                for (int i = 0; i < op.args().size(); i++) {
                    if (!tangentOf(op.arg(i)).is(0) && Partials.dependsOn(op, i)) {
                        sum = plus(
                                sum,
                                times(
                                        tangentOf(op.arg(i)),
                                        partials.emit(builder, op, i, map(op.args()), map(op.result()))));
                    }
                }
                yield sum;
            }
        };
    }

    private Value plus(Value a, Value b) {
        return a.is(0) ? b : b.is(0) ? a : builder.apply(Opcode.ADD, a, b);
    }

    private Value times(Value tangent, Value partial) {
        return builder.apply(Opcode.TIMES, tangent, builder.convert(partial, double.class));
    }

    private void branch(Op op) {
        List<Integer> positions = floating(op.results());
        List<Region> arms = op.regions().stream()
                .map(arm -> builder.region(() -> {
                    visitAll(arm);
                    return withTangents(arm.yields(), positions);
                }))
                .toList();
        bindAll(op.results(), positions, builder.branch(op.spec(), map(op.args()), arms.get(0), arms.get(1)));
    }

    private void loop(Op op) {
        int count = op.results().size();
        List<Integer> positions = activity.activeCarried(op);
        List<Value> initial = withTangents(op.initial(), positions);
        Region body = new Region();
        op.body().params().forEach(param -> body.addParam(param.type()));
        positions.forEach(i -> body.addParam(double.class));
        int counters = op.body().params().size() - count;
        bind(op.body().params().subList(0, counters), body.params());
        bindAll(
                op.carried(),
                positions,
                body.params().subList(counters, body.params().size()));
        List<Value> yields = op.body().yields();
        body.yields().addAll(builder.within(body, () -> {
            visitAll(op.body());
            return withTangents(yields.subList(0, count), positions);
        }));
        body.yields().addAll(map(yields.subList(count, yields.size())));
        bindAll(
                op.results(),
                positions,
                builder.loop(op.spec(), map(op.args().subList(0, op.args().size() - count)), initial, body));
    }
}
