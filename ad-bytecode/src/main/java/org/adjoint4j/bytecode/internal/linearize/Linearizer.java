package org.adjoint4j.bytecode.internal.linearize;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.analyse.Instance;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.ShadowSlots;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Writes what the analysis found into the IR, so that later passes need no analysis: every active access names its
 * shadow, and every active elementary function its partial derivatives.
 */
public final class Linearizer extends CompanionRewriter {
    private static final Helper LOOK_UP = Helper.pure(Frame.class, "shadowOf");
    private static final Helper WATCH = Helper.pure(Frame.class, "watchedShadowOf");
    private static final Helper ADOPT = Helper.effect(Frame.class, "adopt");
    private static final Refusal STALE = new Refusal(
            "a value that is left from an earlier call",
            "it may have been computed from that call's inputs, as in a cache, and that dependence is lost",
            "compute it afresh in each call, or read it through Ad.constant(...) if it is meant to be fixed");

    private static final CompanionTypes SHADOW = type -> List.of(Types.shadowOf(type));

    private final Shared shared;
    private final Instance in;

    /** What the functions of one program share. */
    private static final class Shared {
        final Analysis analysis;
        final Partials partials;
        final Map<Instance, Signature> signatures = new HashMap<>();
        final Deque<Instance> unbuilt = new ArrayDeque<>();
        /** A static field's shadow is looked up by one object that stands for the field. */
        final Map<Field, Value> statics = new HashMap<>();

        Shared(Analysis analysis, Partials partials) {
            this.analysis = analysis;
            this.partials = partials;
        }

        Signature of(Instance in) {
            return signatures.computeIfAbsent(in, unseen -> {
                List<Value> params = in.function().params();
                List<Value> yields = in.function().body().yields();
                // The entry always takes the shadow of x, and never one of the function.
                BitSet shadowed = positions(params, in == analysis.entry() ? params.get(1)::equals : in::isShadowed);
                Signature signature = Signature.of(in.function(), shadowed, positions(yields, in::isShadowed), SHADOW);
                signature.target().activeParams().or(positions(params, in::isActive));
                signature.target().activeResults().or(positions(yields, in::isActive));
                unbuilt.add(in);
                return signature;
            });
        }
    }

    private Linearizer(Shared shared, Instance in) {
        super(shared.of(in), SHADOW);
        this.shared = shared;
        this.in = in;
    }

    public static Function run(Analysis analysis, Partials partials) {
        Shared shared = new Shared(analysis, partials);
        Function entry = shared.of(analysis.entry()).target();
        while (!shared.unbuilt.isEmpty()) {
            Instance in = shared.unbuilt.remove();
            Linearizer pass = new Linearizer(shared, in);
            pass.enter(in.function());
            pass.finish(in.function());
        }
        return entry;
    }

    @Override
    protected BitSet accompanied(Op control) {
        return positions(control instanceof Ops.Loop loop ? loop.carried() : control.results(), in::isShadowed);
    }

    /** Passive data that meets active data in one variable gets a shadow that nothing reads. */
    @Override
    protected List<Value> standInsFor(Value object) {
        Class<?> type = Types.shadowOf(object.type());
        return List.of(object.isConstant() ? Value.NULL : typed(builder.call(LOOK_UP, map(object)), type));
    }

    @Override
    protected Signature calleeOf(Ops.Invoke call) {
        return shared.of(in.targetsOf(call).iterator().next().instance());
    }

    private Value shadowOf(Value object) {
        return companionsOf(object).get(0);
    }

    private Value typed(Value shadow, Class<?> type) {
        return builder.value(Op.Spec.of(Opcode.CAST, type, Op.Flag.SPECULATIVE), type, shadow);
    }

    @Override
    protected Op.Spec specOf(Op op) {
        return op.spec().with(shared.analysis.memoryOf(in, op));
    }

    @Override
    protected void visit(Op op) {
        super.visit(op);
        for (Value result : op.results()) {
            if (in.isShadowed(result) && !isAccompanied(result)) {
                accompany(result, List.of(newShadow(op, result)));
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
        return builder.newArray(array, length, Op.Flag.SAFE, Op.Flag.SHADOW);
    }

    @Override
    protected void passive(Op op) {
        keep(op);
    }

    @Override
    protected void arithmetic(Op op) {
        keep(op);
        if (!Partials.needsRule(op) || !in.isActive(op.result())) {
            return;
        }
        Value y = map(op.result());
        List<Value> operands = new ArrayList<>(List.of(y));
        for (int i = 0; i < op.args().size(); i++) {
            if (in.isActive(op.arg(i)) && Partials.dependsOn(op, i)) {
                operands.add(map(op.arg(i)));
                operands.add(shared.partials.emit(builder, op, i, map(op.args()), y));
            }
        }
        bind(op.results(), builder.emit(Op.Spec.linearized(Partials.nameOf(op)), operands, op.resultTypes()));
    }

    @Override
    protected void access(Ops.HeapAccess access) {
        List<Value> args = map(access.args());
        if (access.isRead() ? in.isActive(access.result()) : access.stored().isFloating() && writesActive(access)) {
            args.add(access.isRead() ? sourceShadow(access) : numbersOf(access, access.holder()));
        }
        bind(access.results(), copy(specOf(access), access, args));
        Value moved = access.isRead() ? access.result() : access.stored();
        if (access instanceof Ops.ElementAccess && moved.isReference() && in.isPaired(access.holder())) {
            // An array of references has an array of their shadows, on which the access is repeated.
            Value shadows = typed(shadowOf(access.holder()), Object[].class);
            if (access.isRead()) {
                Op.Spec spec = access.is(Op.Flag.SPECULATIVE)
                        ? specOf(access)
                        : specOf(access).with(Op.Flag.SAFE);
                Value shadow = builder.value(spec, Object.class, shadows, map(access.index()));
                accompany(moved, List.of(typed(shadow, Types.shadowOf(moved.type()))));
            } else {
                builder.effect(specOf(access), shadows, map(access.index()), shadowOf(moved));
            }
        }
    }

    @Override
    protected void arrayCopy(Ops.Copy copy) {
        List<Value> args = map(copy.args());
        boolean paired = in.isPaired(copy.target());
        if (!paired && writesActive(copy)) {
            args.addAll(List.of(sourceShadow(copy), numbersOf(copy, copy.target())));
        }
        builder.emit(specOf(copy), args, List.of());
        if (paired) {
            args.set(0, shadowOf(copy.source()));
            args.set(2, shadowOf(copy.target()));
            builder.emit(specOf(copy), args, List.of());
        }
    }

    @Override
    protected void output(Ops.Output output) {
        builder.effect(specOf(output), map(output.array()), sourceShadow(output));
    }

    /** The shadow of what an operation reads, which is its first argument. */
    private Value sourceShadow(Op op) {
        Value key = staticKey(op);
        if (!shared.analysis.mayReadStale(in, op)) {
            return key != null || in.isShadowed(op.arg(0)) ? numbersOf(op, op.arg(0)) : Value.NULL;
        }
        Value slot = op instanceof Ops.FieldAccess read ? read.index() : Value.of(-1);
        Value holder = key != null ? key : map(op.arg(0));
        return typed(builder.call(WATCH, holder, slot, Value.object(STALE.at(op.location()))), double[].class);
    }

    private Value numbersOf(Op op, Value holder) {
        Value key = staticKey(op);
        return typed(key != null ? builder.call(LOOK_UP, key) : shadowOf(holder), double[].class);
    }

    private @Nullable Value staticKey(Op op) {
        return op instanceof Ops.FieldAccess access && access.isStatic()
                ? shared.statics.computeIfAbsent(access.field(), Value::object)
                : null;
    }

    private boolean writesActive(Op op) {
        return shared.analysis.memoryOf(in, op).writes().intersects(shared.analysis.activeCells());
    }
}
