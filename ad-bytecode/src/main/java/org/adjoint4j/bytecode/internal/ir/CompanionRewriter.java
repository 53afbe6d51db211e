package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A pass that gives values companions, such as shadows or tangents, which travel with them: through branches, around
 * loops and into calls, always after the values themselves. A subclass says where companions arise and are used.
 */
public abstract class CompanionRewriter extends Rewriter {
    private final Map<Value, List<Value>> companions = new HashMap<>();

    /** A rewritten function, and the positions of the parameters and results whose companions follow. */
    public record Signature(Function target, BitSet params, BitSet results) {
        public static Signature of(Function source, BitSet params, BitSet results, CompanionTypes types) {
            List<Class<?>> taken = types.after(Op.typesOf(source.params()), params);
            Function target = new Function(source.name(), taken, types.after(source.resultTypes(), results));
            target.activeParams().or(source.activeParams());
            target.activeResults().or(source.activeResults());
            return new Signature(target, params, results);
        }
    }

    /** The types of the companions of a value of a given type. */
    @FunctionalInterface
    public interface CompanionTypes {
        List<Class<?>> of(Class<?> type);

        private List<Class<?>> after(List<Class<?>> types, BitSet positions) {
            List<Class<?>> all = new ArrayList<>(types);
            positions.stream().forEach(i -> all.addAll(of(types.get(i))));
            return all;
        }
    }

    private final Signature signature;
    private final CompanionTypes types;

    protected CompanionRewriter(Signature signature, CompanionTypes types) {
        super(new Builder(signature.target().body()));
        this.signature = signature;
        this.types = types;
    }

    public static BitSet positions(List<Value> values, Predicate<Value> test) {
        BitSet positions = new BitSet();
        for (int i = 0; i < values.size(); i++) {
            positions.set(i, test.test(values.get(i)));
        }
        return positions;
    }

    /** The positions of the results of a branch or a loop that have companions. */
    protected abstract BitSet accompanied(Op control);

    /** The companions of a value that has none of its own, where it meets one that has. */
    protected abstract List<Value> standInsFor(Value value);

    protected abstract Signature calleeOf(Ops.Invoke call);

    // Each of these copies an operation, binds its results, and notes or stores their companions.

    protected abstract void arithmetic(Op op);

    protected abstract void passive(Op op);

    protected abstract void access(Ops.HeapAccess access);

    protected abstract void arrayCopy(Ops.Copy copy);

    protected abstract void output(Ops.Output output);

    // Only derivative code has these three, and so only a pass that runs on such code overrides them.

    protected void shadow(Ops.ShadowAccess access) {
        throw unexpected(access);
    }

    protected void room(Ops.Room room) {
        throw unexpected(room);
    }

    protected void tape(Ops.TapeAccess access) {
        throw unexpected(access);
    }

    private IllegalStateException unexpected(Op op) {
        return new IllegalStateException(getClass().getSimpleName() + " cannot differentiate " + op.code());
    }

    @Override
    protected void visit(Op op) {
        Runnable step = switch (op.role()) {
            case ARITHMETIC -> () -> arithmetic(op);
            case PASSIVE -> () -> passive(op);
            case ACCESS -> () -> access((Ops.HeapAccess) op);
            case COPY -> () -> arrayCopy((Ops.Copy) op);
            case OUTPUT -> () -> output((Ops.Output) op);
            case INVOKE -> () -> invoke((Ops.Invoke) op);
            case BRANCH -> () -> branch((Ops.Branch) op);
            case LOOP -> () -> loop((Ops.Loop) op);
            case SHADOW -> () -> shadow((Ops.ShadowAccess) op);
            case ROOM -> () -> room((Ops.Room) op);
            case TAPE -> () -> tape((Ops.TapeAccess) op);
        };
        step.run();
    }

    /** Copies an operation as it is. */
    protected final void keep(Op op) {
        bind(op.results(), copy(op));
    }

    protected final void accompany(Value value, List<Value> its) {
        companions.put(value, its);
    }

    protected final boolean isAccompanied(Value value) {
        return companions.containsKey(value);
    }

    protected final List<Value> companionsOf(Value value) {
        List<Value> known = companions.get(value);
        return known != null ? known : standInsFor(value);
    }

    protected final void enter(Function source) {
        receive(source.params(), signature.params(), signature.target().params());
    }

    /** Copies the body of a function that has been entered. */
    protected final void finish(Function source) {
        signature.target().yields().addAll(copyAndSend(source.body(), source.yields(), signature.results()));
    }

    private List<Value> copyAndSend(Region region, List<Value> values, BitSet positions) {
        visitAll(region);
        return send(values, positions);
    }

    private List<Value> send(List<Value> values, BitSet positions) {
        List<Value> all = map(values);
        Function.pick(values, positions).forEach(value -> all.addAll(companionsOf(value)));
        return all;
    }

    private void receive(List<Value> values, BitSet positions, List<Value> all) {
        bind(values, all);
        int next = values.size();
        for (Value value : Function.pick(values, positions)) {
            int end = next + types.of(value.type()).size();
            accompany(value, List.copyOf(all.subList(next, end)));
            next = end;
        }
    }

    private void invoke(Ops.Invoke call) {
        Signature callee = calleeOf(call);
        Op.Spec spec = Op.Spec.invoke(callee.target()).like(specOf(call));
        List<Class<?>> given = callee.target().resultTypes();
        receive(call.results(), callee.results(), builder.emit(spec, send(call.args(), callee.params()), given));
    }

    private void branch(Ops.Branch branch) {
        BitSet positions = accompanied(branch);
        receive(branch.results(), positions, reshape(branch, arm -> copyAndSend(arm, arm.yields(), positions)));
    }

    private void loop(Ops.Loop loop) {
        BitSet positions = accompanied(loop);
        List<Value> initial = send(loop.initial(), positions);
        List<Class<?>> wider = types.after(loop.resultTypes(), positions);
        receive(loop.results(), positions, reshape(loop, initial, wider, carried -> {
            receive(loop.carried(), positions, carried);
            return copyAndSend(loop.body(), loop.next(), positions);
        }));
    }
}
