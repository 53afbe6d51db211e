package org.adjoint4j.bytecode.internal.simplify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.analyse.Blame;
import org.adjoint4j.bytecode.internal.analyse.Instance;
import org.adjoint4j.bytecode.internal.analyse.Target;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.runtime.Probes;
import org.jspecify.annotations.Nullable;

/** Replaces the calls that the analysis chose by their bodies, and notes on each operation what memory it touches. */
public final class Inliner extends Rewriter {
    private static final Helper NON_NULL = Helper.pure(Probes.class, "nonNull");

    private final Analysis analysis;
    private final Instance instance;
    private final @Nullable Location site;
    private final Outlined outlined;

    /** One chain of calls to the function being built, if it is not the entry. */
    private final @Nullable Location callers;

    /** The instances that stay functions of their own. */
    private static final class Outlined {
        final Map<Instance, Function> functions = new HashMap<>();
        final Deque<Instance> unbuilt = new ArrayDeque<>();

        Function of(Instance instance) {
            return functions.computeIfAbsent(instance, unseen -> {
                unbuilt.add(instance);
                return instance.function().blank();
            });
        }
    }

    private Inliner(
            Builder builder,
            Analysis analysis,
            Instance instance,
            @Nullable Location site,
            @Nullable Location callers,
            Outlined outlined) {
        super(builder);
        this.analysis = analysis;
        this.instance = instance;
        this.site = site;
        this.callers = callers;
        this.outlined = outlined;
    }

    public static Function run(Analysis analysis) {
        Outlined outlined = new Outlined();
        Function entry = outlined.of(analysis.entry());
        while (!outlined.unbuilt.isEmpty()) {
            Instance instance = outlined.unbuilt.remove();
            Function target = outlined.of(instance);
            Inliner inliner =
                    new Inliner(new Builder(target.body()), analysis, instance, null, instance.site(), outlined);
            target.yields().addAll(inliner.inline(instance.function().body(), target.params()));
        }
        return entry;
    }

    @Override
    protected Location locationOf(Op op) {
        return op.location().calledFrom(site);
    }

    @Override
    protected Op.Spec specOf(Op op) {
        return op.spec().with(analysis.memoryOf(instance, op));
    }

    @Override
    protected void visit(Op op) {
        Refusal refusal = instance.refusalAt(op);
        if (refusal != null) {
            builder.effect(Op.Spec.refuse(refusal.at(Blame.onUser(
                    callers == null ? builder.location() : builder.location().calledFrom(callers)))));
            List<Value> none = op.resultTypes().stream().map(Value::undefined).toList();
            bind(op.results(), instance.leavesBehind(op) ? copy(op) : none);
        } else if (op instanceof Ops.Call || op instanceof Ops.Invoke) {
            List<Value> results = call(op);
            for (int i = 0; i < results.size(); i++) {
                builder.at(locationOf(op));
                bind(op.result(i), builder.coerce(results.get(i), op.result(i).type()));
            }
        } else if (op.code() == Opcode.NEW_ARRAY) {
            bind(op.result(), newArray(op, ((Ops.Typed) op).type(), map(op.args())));
        } else {
            super.visit(op);
        }
    }

    /** An array of several dimensions is made row by row, so that later passes know only one. */
    private Value newArray(Op op, Class<?> type, List<Value> lengths) {
        for (Value length : lengths.subList(1, lengths.size())) {
            if (!(length.constant() instanceof Integer known && known >= 0)) {
                builder.newArray(int[].class, builder.extreme("min", length, Value.of(0)));
            }
        }
        Value array =
                builder.value(Op.Spec.of(Opcode.NEW_ARRAY, type).like(specOf(op)), Types.erase(type), lengths.get(0));
        if (lengths.size() > 1) {
            Region body = new Region();
            Value index = body.addParam(int.class);
            BitSet cells = analysis.memoryOf(instance, op).creates();
            Op.Spec store = Op.Spec.of(Opcode.STORE, Object.class).with(Memory.writing(cells));
            builder.within(body, () -> {
                Value row = newArray(op, type.componentType(), lengths.subList(1, lengths.size()));
                return builder.emit(store, List.of(array, index, row), List.of());
            });
            builder.loop(Op.Spec.counted(1), List.of(Value.of(0), lengths.get(0)), List.of(), body);
        }
        return array;
    }

    private List<Value> call(Op op) {
        List<Target> targets = new ArrayList<>(instance.targetsOf(op));
        if (targets.stream().noneMatch(analysis::shouldInline)) {
            return copy(op);
        }
        // A target without classes takes whatever the others leave, so then none may be left to the plain call.
        targets.sort(
                (a, b) -> Boolean.compare(a.classes().isEmpty(), b.classes().isEmpty()));
        boolean catchAll = targets.get(targets.size() - 1).classes().isEmpty();
        boolean complete =
                catchAll || (!instance.isOpaque(op) && targets.stream().allMatch(analysis::shouldInline));
        if (!complete) {
            targets.removeIf(target -> !analysis.shouldInline(target));
        }
        if (!(op instanceof Ops.Call call) || !call.callee().hasReceiver()) {
            return choose(op, targets, 0, complete);
        }
        if (!call.callee().faults().contains(NullPointerException.class)) {
            builder.effect(Op.Spec.of(Opcode.NULL_CHECK), map(op.arg(0)));
            return choose(op, targets, 0, complete);
        }
        Value present = builder.test(Relation.NE, map(op.arg(0)), Value.NULL);
        return builder.choose(present, () -> choose(op, targets, 0, complete), () -> onNull(op));
    }

    /** The results of a call on null, within a try block that catches that. */
    private List<Value> onNull(Op call) {
        List<Value> results = new ArrayList<>();
        call.resultTypes().forEach(type -> results.add(Value.undefined(type)));
        results.set(results.size() - 1, builder.call(NON_NULL, Value.NULL));
        return results;
    }

    private List<Value> choose(Op op, List<Target> targets, int next, boolean complete) {
        if (next == targets.size()) {
            Callee callee = ((Ops.Call) op).callee();
            Set<Class<?>> excluded = new HashSet<>(callee.excluded());
            targets.forEach(target -> excluded.addAll(target.classes()));
            return copy(Op.Spec.call(callee.excluding(excluded)).like(specOf(op)), op, map(op.args()));
        }
        Target target = targets.get(next);
        if (complete && next == targets.size() - 1) {
            return enter(op, target);
        }
        Value matches = Value.of(0);
        for (Class<?> type : target.classes()) {
            Value has = builder.value(Op.Spec.of(Opcode.HAS_CLASS, type), int.class, map(op.arg(0)));
            matches = matches.is(0) ? has : builder.apply(Opcode.OR, matches, has);
        }
        return builder.choose(matches, () -> enter(op, target), () -> choose(op, targets, next + 1, complete));
    }

    private List<Value> enter(Op op, Target target) {
        Instance callee = target.instance();
        List<Value> args = map(op.args());
        List<Value> results = new ArrayList<>();
        initialize(target.initializes());
        if (args.size() < callee.function().params().size()) {
            Class<?> type = ((Ops.Call) op).callee().owner();
            results.add(builder.value(Op.Spec.of(Opcode.ALLOCATE, type), Object.class));
            args.add(0, results.get(0));
        }
        if (callee.isShared() || op instanceof Ops.Invoke) {
            Op.Spec invoke = Op.Spec.invoke(outlined.of(callee)).with(analysis.memoryOf(instance, op));
            results.addAll(builder.emit(invoke, args, callee.function().resultTypes()));
        } else {
            Inliner inner = new Inliner(builder, analysis, callee, builder.location(), callers, outlined);
            results.addAll(inner.inline(callee.function().body(), args));
        }
        return results;
    }

    private static void initialize(@Nullable Class<?> type) {
        try {
            if (type != null) {
                Class.forName(type.getName(), true, type.getClassLoader());
            }
        } catch (ClassNotFoundException | LinkageError broken) {
            // Its static fields throw when the function reaches them.
        }
    }
}
