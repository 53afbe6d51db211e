package org.adjoint4j.bytecode.internal.nan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.nan.Trail.Slot;
import org.adjoint4j.bytecode.internal.nan.Trail.Watch;

/** Makes a linearized program report each floating number that it computes, moves, stores or loads. */
final class ForwardWatching extends Watching {
    /** As many as Math.fma has, and as the methods of {@link Trail} take. */
    private static final int MOST_OPERANDS = 3;

    private final Map<Object, Slot> slots;
    private final Function function;
    private final Map<Region, Op> owners = new HashMap<>();

    /** The slots are shared by all the functions of the program. */
    ForwardWatching(Builder builder, Function function, Trail trail, Map<Object, Slot> slots) {
        super(builder, trail);
        this.function = function;

        this.slots = slots;
    }

    /** The key of the slot for a function's result. */
    static Object resultOf(Function function, int position) {
        return List.of(function, position);
    }

    private Slot slot(Object key) {
        boolean constant = key instanceof Value value && value.isConstant();
        return constant ? new Slot() : slots.computeIfAbsent(key, first -> new Slot());
    }

    @Override
    protected void visitAll(Region source) {
        super.visitAll(source);
        Op owner = owners.get(source);
        // A constant has no line of its own, so the nearest operation lends one.
        Op last = source.ops().isEmpty() ? null : source.ops().get(source.ops().size() - 1);
        Location where = owner != null ? owner.location() : last != null ? last.location() : Location.NONE;
        for (int i = 0; i < source.yields().size(); i++) {
            Value yielded = source.yields().get(i);
            if (owner == null) {
                pass(where, yielded, resultOf(function, i));
            } else if (i < owner.results().size()) {
                pass(where, yielded, owner.result(i));
            }
        }
    }

    @Override
    public List<Value> inline(Region source, List<Value> args) {
        if (owners.get(source) instanceof Ops.Loop loop) {
            // A result's slot holds what is handed to the next round, so that values may swap places.
            bind(source.params(), args);
            for (int i = 0; i < loop.results().size(); i++) {
                Value carried = loop.carried().get(i);
                pass(loop.location(), loop.result(i), carried, carried);
            }
        }
        return super.inline(source, args);
    }

    @Override
    protected void visit(Op op) {
        op.regions().forEach(region -> owners.put(region, op));
        for (int i = 0; op instanceof Ops.Loop loop && i < op.results().size(); i++) {
            pass(op.location(), loop.initial().get(i), op.result(i));
        }
        switch (op.code()) {
            case IF, FOR, LOOP -> super.visit(op);
            case INVOKE -> invoke((Ops.Invoke) op);
            case LINEARIZED -> linearized(op);
            case SURROGATE, HOLD -> {
                super.visit(op);
                pass(op.location(), op.arg(0), op.result());
            }
            default -> {
                super.visit(op);
                after(op);
            }
        }
    }

    private void after(Op op) {
        Site nowhere = new Site(op.location(), null, List.of());
        switch (op.code()) {
            case STORE -> stored("storedElement", op, op.arg(2), map(op.args().subList(0, 2)));
            case PUT_FIELD, INIT_FIELD -> stored("storedField", op, op.arg(1), placeOfField((Ops.FieldAccess) op));
            case COPY -> report("copied", watch(nowhere, List.of(), new Slot()), map(op.args()));
            case LOAD ->
                loaded("loadedElement", op, List.of(op.arg(1)), map(op.args().subList(0, 2)));
            case GET_FIELD -> loaded("loadedField", op, List.of(), placeOfField((Ops.FieldAccess) op));
            case SELECT -> {
                if (op.result().isFloating()) {
                    Value zero = Value.zero(op.result().type());
                    Value first = builder.select(map(op.arg(0)), map(op.arg(1)), zero);
                    Value second = builder.select(map(op.arg(0)), zero, map(op.arg(2)));
                    Watch watch = watch(nowhere, op.args().subList(1, 3), slot(op.result()));
                    report("computed", watch, List.of(map(op.result()), first, second));
                }
            }
            default -> {
                if (!op.results().isEmpty() && op.result().isFloating()) {
                    List<Value> operands = operandsOf(op);
                    Watch watch = watch(new Site(op.location(), op, operands), operands, slot(op.result()));
                    report("computed", watch, map(join(op.result(), operands)));
                }
            }
        }
    }

    private static List<Value> operandsOf(Op op) {
        return op.args().stream()
                .filter(arg -> !arg.isReference())
                .limit(MOST_OPERANDS)
                .toList();
    }

    private List<Value> placeOfField(Ops.FieldAccess access) {
        return List.of(access.isStatic() ? Value.NULL : map(access.holder()), Value.object(access.field()));
    }

    private void stored(String method, Op op, Value value, List<Value> place) {
        if (value.isFloating()) {
            Watch watch = watch(new Site(op.location(), null, List.of()), List.of(value), new Slot());
            report(method, watch, join(map(value), place));
        }
    }

    private void loaded(String method, Op op, List<Value> shown, List<Value> place) {
        if (op.result().isFloating()) {
            Watch watch = watch(new Site(op.location(), op, shown), List.of(), slot(op.result()));
            report(method, watch, join(map(op.result()), place));
        }
    }

    private void invoke(Ops.Invoke op) {
        Function callee = op.function();
        for (int i = 0; i < op.args().size(); i++) {
            pass(op.location(), op.arg(i), callee.params().get(i));
        }
        super.visit(op);
        for (int i = 0; i < op.results().size(); i++) {
            pass(op.location(), resultOf(callee, i), op.result(i), op.result(i));
        }
    }

    private void linearized(Op op) {
        Op plain = op.arg(0).definer();
        List<Value> args = map(op.args());
        if (plain != null) {
            List<Value> operands = operandsOf(plain);
            Watch watch = watch(new Site(op.location(), plain, operands), operands, new Slot());
            for (int i = 2; i < args.size(); i += 2) {
                List<Value> tagged = report("partial", watch, join(args.get(i), map(operands)));
                args.set(i, tagged.get(0));
            }
        }
        bind(op.results(), copy(specOf(op), op, args));
        pass(op.location(), op.arg(0), op.result());
    }

    private void pass(Location where, Value from, Object to) {
        pass(where, from, from, to);
    }

    /** Hands the origin in one slot to another, if the number is not finite. */
    private void pass(Location where, Object from, Value number, Object to) {
        if (number.isFloating()
                && !(number.constant() instanceof Number known && Double.isFinite(known.doubleValue()))) {
            Watch watch = new Watch(new Site(where, null, List.of()), List.of(slot(from)), slot(to));
            report("passed", watch, List.of(map(number)));
        }
    }

    private Watch watch(Site site, List<Value> inputs, Slot output) {
        return new Watch(site, inputs.stream().map(this::slot).toList(), output);
    }
}
