package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Copies IR, operation by operation. A pass overrides {@link #visit} for the operations that it changes. */
public class Rewriter {
    protected final Builder builder;
    private final Map<Value, Value> copies = new HashMap<>();
    private Map<Function, Function> functions = Map.of();

    /** Makes the rewriter for one function of a program. */
    @FunctionalInterface
    public interface Factory {
        Rewriter create(Builder builder, Function source);
    }

    public Rewriter(Builder builder) {
        this.builder = builder;
    }

    /** Rewrites each function of a program, keeping its signature. */
    public static Function rewrite(Function entry, Factory factory) {
        Map<Function, Function> functions = new HashMap<>();
        List<Function> program = entry.program();
        for (Function source : program) {
            functions.put(source, source.blank());
        }
        for (Function source : program) {
            Function target = Objects.requireNonNull(functions.get(source));
            Rewriter rewriter = factory.create(new Builder(target.body()), source);
            rewriter.functions = functions;
            target.yields().addAll(rewriter.inline(source.body(), target.params()));
        }
        return Objects.requireNonNull(functions.get(entry));
    }

    /** Lets this rewriter, which builds a new function, call the rewritten functions of another's program. */
    protected final void knowFunctionsOf(Rewriter other) {
        functions = other.functions;
    }

    public final Value map(Value value) {
        return value.isConstant() ? value : Objects.requireNonNull(copies.get(value), "used before it is defined");
    }

    public final List<Value> map(List<Value> values) {
        List<Value> mapped = new ArrayList<>(values.size());
        values.forEach(value -> mapped.add(map(value)));
        return mapped;
    }

    public final void bind(Value source, Value copy) {
        copies.put(source, copy.named(source.name()));
    }

    public final void bind(List<Value> sources, List<Value> values) {
        for (int i = 0; i < sources.size(); i++) {
            bind(sources.get(i), values.get(i));
        }
    }

    /** Copies a region's operations into the current one, and returns what it yields. */
    public List<Value> inline(Region source, List<Value> args) {
        bind(source.params(), args);
        visitAll(source);
        return map(source.yields());
    }

    protected void visitAll(Region source) {
        for (Op op : source.ops()) {
            builder.at(locationOf(op));
            visit(op);
        }
    }

    protected void visit(Op op) {
        bind(op.results(), copy(op));
    }

    protected Location locationOf(Op op) {
        return op.location();
    }

    protected Op.Spec specOf(Op op) {
        Function target = op instanceof Ops.Invoke call ? functions.get(call.function()) : null;
        return target == null ? op.spec() : Op.Spec.invoke(target).like(op.spec());
    }

    protected final List<Value> copy(Op op) {
        List<Value> args = map(op.args());
        if (op instanceof Ops.Branch branch) {
            if (args.get(0).isConstant() && !op.is(Op.Flag.LOCKED)) {
                return inline(args.get(0).is(0) ? branch.otherwise() : branch.then(), List.of());
            }
            return builder.branch(specOf(op), args, copyRegion(branch.then()), copyRegion(branch.otherwise()));
        }
        if (op instanceof Ops.Loop loop) {
            return builder.loop(specOf(op), map(loop.bounds()), map(loop.initial()), copyRegion(loop.body()));
        }
        return copy(specOf(op), op, args);
    }

    /** Copies an operation without regions. An argument may now have a more precise type, and so may the result. */
    protected final List<Value> copy(Op.Spec spec, Op op, List<Value> args) {
        List<Class<?>> types = op.resultTypes();
        if (op.code() == Opcode.LOAD && args.get(0).type().isArray()) {
            types = List.of(Types.erase(args.get(0).type().componentType()));
        } else if (op.code() == Opcode.NEW_LIKE && args.get(0).type().isArray()) {
            types = List.of(args.get(0).type());
        }
        return builder.emit(spec, args, types);
    }

    /** Copies a branch with other results. {@code arm} copies the operations of one region, and returns what it yields. */
    protected final List<Value> reshape(Ops.Branch branch, java.util.function.Function<Region, List<Value>> arm) {
        Region then = builder.region(() -> arm.apply(branch.then()));
        return builder.branch(
                specOf(branch), map(branch.args()), then, builder.region(() -> arm.apply(branch.otherwise())));
    }

    /**
     * Copies a loop that is to carry other values. {@code round} binds the old carried parameters, given the new ones,
     * copies the body's operations, and returns the next values.
     */
    protected final List<Value> reshape(
            Ops.Loop loop, List<Value> initial, List<Class<?>> types, UnaryOperator<List<Value>> round) {
        Region body = new Region();
        if (loop instanceof Ops.CountedLoop counted) {
            bind(counted.counter(), body.addParam(int.class));
        }
        List<Value> carried = new ArrayList<>();
        types.forEach(type -> carried.add(body.addParam(type)));
        body.yields().addAll(builder.within(body, () -> round.apply(carried)));
        body.yields().addAll(map(loop.goOn()));
        return builder.loop(specOf(loop), map(loop.bounds()), initial, body);
    }

    /** Copies a loop that carries more values after its own. {@code round} is as above, for those alone. */
    protected final List<Value> extend(
            Ops.Loop loop, List<Value> initial, List<Class<?>> types, UnaryOperator<List<Value>> round) {
        int own = loop.results().size();
        List<Value> results =
                reshape(loop, join(map(loop.initial()), initial), join(loop.resultTypes(), types), carried -> {
                    bind(loop.carried(), carried);
                    List<Value> more = round.apply(carried.subList(own, carried.size()));
                    return join(map(loop.next()), more);
                });
        bind(loop.results(), results);
        return results.subList(own, results.size());
    }

    public static <T> List<T> join(List<T> first, List<T> second) {
        List<T> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }

    protected Region copyRegion(Region source) {
        Region target = source.blank();
        target.yields().addAll(builder.within(target, () -> inline(source, target.params())));
        return target;
    }
}
