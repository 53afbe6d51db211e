package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Lanes;

/**
 * Where the tangent pass keeps the lanes of one function's shadows. In a product there are three: the adjoint, the
 * value's tangent, and the adjoint's. They lie side by side in one array, unless the shadow is never passed on: then
 * each has an array of its own, and C2 can vectorize the loops over them.
 */
public final class ShadowLanes {
    static final int ADJOINT = 0;
    static final int ADJOINT_TANGENT = 2;

    /** The position of the shadow of x among the entry's parameters. */
    static final int INPUT = 2;

    private static final Helper COPY = Helper.effect(Lanes.class, "copy");
    private static final Helper MOVE_BACK = Helper.effect(Lanes.class, "moveBack");
    private static final Helper KEEP = Helper.effect(Lanes.class, "keep");
    private static final Helper SPENT = Helper.effect(Lanes.class, "spent");

    private final Builder builder;
    private final Rewriter pass;
    private final int count;
    private final Uses uses;
    private final Map<Value, List<Value>> split = new HashMap<>();

    /** The values that are used other than as the shadow of an access, and the shadows whose adjoints are read. */
    private record Uses(Set<Value> passedOn, Set<Value> read) {
        static Uses in(Function function) {
            Uses uses = new Uses(new HashSet<>(function.body().yields()), new HashSet<>());
            function.body().walk(uses::note);
            return uses;
        }

        private void note(Op op) {
            Object helper = op.code() == Opcode.RUNTIME ? op.spec().attribute() : null;
            if (op.code() == Opcode.ADJOINT_GET || op.code() == Opcode.ADJOINT_SET || Scratch.SPENT.equals(helper)) {
                read.add(op.arg(0));
            } else if (ReverseSweep.REVERSE_COPY.equals(helper)) {
                read.add(op.arg(2));
            } else if (op.code() != Opcode.ADJOINT_ADD && !Slicing.KEEP.equals(helper)) {
                passedOn.addAll(
                        op.code() == Opcode.OUTPUT ? op.args() : op.args().subList(0, Shadowed.plainArguments(op)));
                op.regions().forEach(region -> passedOn.addAll(region.yields()));
            }
        }
    }

    ShadowLanes(Function source, Rewriter pass, Builder builder, int count) {
        this.builder = builder;
        this.pass = pass;
        this.count = count;
        this.uses = Uses.in(source);
    }

    /** Whether the entry of a linearized program keeps the shadow of x to itself, and still will once it is reversed. */
    public static boolean canSplitInput(Function entry) {
        boolean[] snapshots = {false};
        entry.body().walk(op -> snapshots[0] |= op.code() == Opcode.CHECKPOINT);
        return !snapshots[0] && !Uses.in(entry).passedOn.contains(entry.params().get(INPUT));
    }

    int tangent() {
        return count / 2;
    }

    /** A product has no use for the gradient, unless the function writes to x. */
    void splitInput(Value shadow, Value x, Value direction, Value product) {
        Value length = builder.value(Spec.of(Opcode.LENGTH), int.class, x);
        Value gradient = uses.read.contains(shadow)
                ? builder.value(Spec.of(Opcode.NEW_ARRAY, double[].class), double[].class, length)
                : Value.NULL;
        split.put(shadow, List.of(gradient, direction, product));
    }

    /** Makes the arrays for a new shadow of doubles, and returns the first. */
    Value allocate(Op op) {
        Value length = pass.map(op.arg(0));
        if (count == 1 || uses.passedOn.contains(op.result())) {
            return builder.value(op.spec(), double[].class, builder.apply(Opcode.MUL, length, Value.of(count)));
        }
        List<Value> arrays = IntStream.range(0, count)
                .mapToObj(lane -> builder.value(op.spec(), double[].class, length))
                .toList();
        split.put(op.result(), arrays);
        return arrays.get(0);
    }

    /** The array, the index in it and the stride of an element's lane. The index is that of the new code. */
    private List<Value> locate(Value shadow, Value index, int lane) {
        List<Value> arrays = split.get(shadow);
        return arrays != null
                ? List.of(arrays.get(lane), index, Value.of(1))
                : List.of(
                        pass.map(shadow),
                        builder.apply(Opcode.ADD, builder.apply(Opcode.MUL, index, Value.of(count)), Value.of(lane)),
                        Value.of(count));
    }

    /** Reads a lane of an element, or writes it if given a value. */
    List<Value> access(Spec spec, Value shadow, Value index, int lane, List<Value> written) {
        List<Value> args = new ArrayList<>(locate(shadow, pass.map(index), lane).subList(0, 2));
        if (spec.code() == Opcode.ADJOINT_ADD
                && (written.get(0).is(0) || args.get(0).equals(Value.NULL))) {
            return List.of();
        }
        args.addAll(written);
        return builder.emit(spec, args, written.isEmpty() ? List.of(double.class) : List.of());
    }

    void copyTangents(Op copy) {
        move(COPY, Shadowed.ofCopy(copy), tangent());
    }

    /** Writes a helper's call again for each lane that it concerns. Returns false if it concerns none. */
    boolean rewrite(Op call) {
        Helper helper = call.attribute(Helper.class);
        if (helper.equals(Slicing.KEEP)) {
            List<Value> args = pass.map(List.of(call.arg(0), call.arg(2)));
            args.addAll(locate(call.arg(1), args.get(1), tangent()));
            args.addAll(pass.map(call.args().subList(3, call.args().size())));
            builder.call(KEEP, args);
            return true;
        }
        for (int lane : List.of(ADJOINT, ADJOINT_TANGENT)) {
            if (helper.equals(ReverseSweep.REVERSE_COPY)) {
                move(MOVE_BACK, call.args(), lane);
            } else if (helper.equals(Scratch.SPENT)) {
                builder.call(SPENT, locate(call.arg(0), Value.of(0), lane));
            } else {
                return false;
            }
        }
        return true;
    }

    private void move(Helper helper, List<Value> copy, int lane) {
        List<Value> args = new ArrayList<>(locate(copy.get(0), pass.map(copy.get(1)), lane));
        args.addAll(locate(copy.get(2), pass.map(copy.get(3)), lane));
        args.add(pass.map(copy.get(4)));
        builder.call(helper, args);
    }
}
