package org.adjoint4j.bytecode.internal.tangent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.reverse.BulkCalls;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.runtime.BulkMoves;

/**
 * Where the tangent pass keeps the {@link Lanes} of one function's shadows. They lie side by side in one array, unless
 * the shadow is never passed on: then each has an array of its own, and C2 can vectorize the loops over them.
 */
public final class ShadowLanes {
    /** The position of the shadow of x among the entry's parameters. */
    static final int INPUT = 2;

    private static final Helper COPY = Helper.effect(BulkMoves.class, "copy");
    private static final Helper MOVE_BACK = Helper.effect(BulkMoves.class, "moveBack");
    private static final Helper KEEP = Helper.effect(BulkMoves.class, "keepWithTangent");
    private static final Helper SPENT = Helper.effect(Assumptions.class, "spentIn");

    private final Builder builder;
    private final Rewriter pass;
    private final Lanes lanes;
    private final Function source;
    private final Set<Value> passedOn;
    private final Map<Value, List<Value>> split = new HashMap<>();

    ShadowLanes(Function source, Rewriter pass, Builder builder, Lanes lanes) {
        this.builder = builder;
        this.pass = pass;
        this.lanes = lanes;
        this.source = source;
        this.passedOn = passedOnIn(source);
    }

    private static Set<Value> passedOnIn(Function function) {
        List<Helper> bulk = List.of(BulkCalls.KEEP, BulkCalls.REVERSE_COPY, BulkCalls.SPENT);
        return function.passedOn(op ->
                op instanceof Ops.RuntimeCall call ? !bulk.contains(call.helper()) : !(op instanceof Ops.ShadowAccess));
    }

    private static boolean readsAdjoints(Op op, Value shadow) {
        Helper helper = op instanceof Ops.RuntimeCall call ? call.helper() : null;
        boolean reads =
                op instanceof Ops.ShadowAccess ? op.code() != Opcode.ADJOINT_ADD : BulkCalls.SPENT.equals(helper);
        return reads
                ? op.arg(0).equals(shadow)
                : BulkCalls.REVERSE_COPY.equals(helper) && op.arg(2).equals(shadow);
    }

    /** Whether the entry of a linearized program keeps the shadow of x to itself, and still will once it is reversed. */
    public static boolean canSplitInput(Function entry) {
        return !entry.body().contains(Opcode.CHECKPOINT)
                && !passedOnIn(entry).contains(entry.params().get(INPUT));
    }

    /** For one direction. A product has no use for the gradient, unless the function writes to x. */
    void splitInput(Value shadow, Value x, Value direction, Value product) {
        Value length = builder.value(Op.Spec.of(Opcode.LENGTH), int.class, x);
        Value gradient = source.body().contains(op -> readsAdjoints(op, shadow))
                ? builder.newArray(double[].class, length)
                : Value.NULL;
        split.put(shadow, List.of(gradient, direction, product));
    }

    /** Makes the arrays for a new shadow of doubles, and returns the first. */
    Value allocate(Op op) {
        Value length = pass.map(op.arg(0));
        if (passedOn.contains(op.result())) {
            return builder.value(op.spec(), double[].class, lanes.index(builder, length, 0));
        }
        List<Value> arrays = IntStream.range(0, lanes.width())
                .mapToObj(lane -> builder.value(op.spec(), double[].class, length))
                .toList();
        split.put(op.result(), arrays);
        return arrays.get(0);
    }

    /** The array, the index in it and the stride of an element's lane. */
    private List<Value> locate(Value shadow, Value index, int lane) {
        List<Value> arrays = split.get(shadow);
        return arrays != null
                ? List.of(arrays.get(lane), pass.map(index), Value.of(1))
                : List.of(pass.map(shadow), lanes.index(builder, pass.map(index), lane), Value.of(lanes.width()));
    }

    Value read(Op.Spec spec, Value shadow, Value index, int lane) {
        List<Value> place = locate(shadow, index, lane);
        return builder.value(spec, double.class, place.get(0), place.get(1));
    }

    void write(Op.Spec spec, Value shadow, Value index, int lane, Value value) {
        List<Value> place = locate(shadow, index, lane);
        if (spec.code() != Opcode.ADJOINT_ADD || !(value.is(0) || place.get(0).equals(Value.NULL))) {
            builder.effect(spec, place.get(0), place.get(1), value);
        }
    }

    void copyTangents(Ops.Copy copy) {
        for (int direction = 0; direction < lanes.directions(); direction++) {
            move(COPY, copy.betweenShadows(), lanes.tangent(direction));
        }
    }

    /** Writes one of the {@link BulkCalls} again for each lane that it concerns. Returns false for any other call. */
    boolean rewrite(Ops.RuntimeCall call) {
        boolean keeps = call.helper().equals(BulkCalls.KEEP);
        boolean movesBack = call.helper().equals(BulkCalls.REVERSE_COPY);
        boolean checks = call.helper().equals(BulkCalls.SPENT);
        for (int lane = 0; lane < lanes.width(); lane++) {
            if (keeps && !lanes.isReverse(lane)) {
                List<Value> args = pass.map(List.of(call.arg(0), call.arg(2)));
                args.addAll(locate(call.arg(1), call.arg(2), lane));
                args.addAll(pass.map(call.args().subList(3, call.args().size())));
                builder.call(KEEP, Rewriter.join(args, List.of(Value.of(1 + lanes.directions()), Value.of(lane))));
            } else if (movesBack && lanes.isReverse(lane)) {
                move(MOVE_BACK, call.args(), lane);
            } else if (checks && lanes.isReverse(lane)) {
                builder.call(SPENT, locate(call.arg(0), Value.of(0), lane));
            }
        }
        return keeps || movesBack || checks;
    }

    private void move(Helper helper, List<Value> copy, int lane) {
        List<Value> args =
                Rewriter.join(locate(copy.get(0), copy.get(1), lane), locate(copy.get(2), copy.get(3), lane));
        args.add(pass.map(copy.get(4)));
        builder.call(helper, args);
    }
}
