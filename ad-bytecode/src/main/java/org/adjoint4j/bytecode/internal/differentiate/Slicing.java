package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.runtime.Slices;

/** Writes the code that copies {@link Slice}s to the tape, that checks their hazards, and that reads them back. */
final class Slicing {
    static final Helper KEEP = Helper.effect(Slices.class, "keep");
    private static final Helper APART = Helper.effect(Assumptions.class, "apart");

    /** A slice that the plan has chosen, and its place on the tape. */
    record Kept(Slice slice, TapeBlock block) {}

    private final Builder builder;
    private final TapePlan plan;
    private final ForwardSweep forward;

    /** For each read of a slice that has been released, the code that reads it again. */
    private final Map<Op, Supplier<Value>> reads = new HashMap<>();

    /** The checks that are still to be written, by the store that they are for. */
    private final Map<Op, List<Slice>> unchecked = new HashMap<>();

    Slicing(Builder builder, TapePlan plan, ForwardSweep forward) {
        this.builder = builder;
        this.plan = plan;
        this.forward = forward;
    }

    /** Checks the stores that an operation is about to make: those of a loop at once, if their range is known. */
    void before(Op op) {
        for (Kept kept : plan.slicesAfter(op)) {
            kept.slice()
                    .hazards()
                    .forEach(store -> unchecked
                            .computeIfAbsent(store, none -> new ArrayList<>())
                            .add(kept.slice()));
        }
        if (unchecked.containsKey(op)) {
            check(op, forward.map(op.arg(0)), forward.map(op.arg(1)), forward.map(op.arg(1)));
        }
        for (Op store : op.code() == Opcode.FOR ? op.body().ops() : List.<Op>of()) {
            Affine index = unchecked.containsKey(store) && op.isPrecededBy(store.arg(0))
                    ? Affine.of(store.arg(1), op.body())
                    : null;
            if (index != null) {
                Value written = builder.select(runs(op), forward.map(store.arg(0)), Value.NULL);
                check(
                        store,
                        written,
                        index.at(forward.map(op.arg(0)), builder, forward::map),
                        index.at(last(op), builder, forward::map));
            }
        }
    }

    private void check(Op store, Value written, Value first, Value last) {
        for (Slice slice : Objects.requireNonNull(unchecked.remove(store))) {
            builder.call(APART, forward.map(slice.array()), from(slice), count(slice), written, first, last);
        }
    }

    void keepAfter(Op op) {
        for (Kept kept : plan.slicesAfter(op)) {
            Slice slice = kept.slice();
            Value count = count(slice);
            List<Value> room = forward.room(Opcode.RESERVE, kept.block(), count);
            builder.call(
                    KEEP,
                    forward.map(slice.array()),
                    plan.strategy.tangents() ? forward.map(slice.shadow()) : Value.NULL,
                    from(slice),
                    room.get(0),
                    room.get(1),
                    count);
        }
    }

    void release(Op loop) {
        List<Kept> slices = plan.slicesAfter(loop);
        for (int i = slices.size() - 1; i >= 0; i--) {
            Slice slice = slices.get(i).slice();
            List<Value> room = forward.room(Opcode.RELEASE, slices.get(i).block(), count(slice));
            slice.offsets()
                    .forEach((read, offset) -> reads.put(
                            read,
                            () -> builder.value(
                                    Spec.of(Opcode.TAPE_READ),
                                    double.class,
                                    room.get(0),
                                    room.get(1),
                                    builder.apply(
                                            Opcode.ADD,
                                            builder.apply(
                                                    Opcode.SUB,
                                                    forward.map(slice.loop()
                                                            .body()
                                                            .params()
                                                            .get(0)),
                                                    lowest(slice.loop())),
                                            Value.of(offset)))));
        }
    }

    Value readAgain(Op load) {
        return Objects.requireNonNull(reads.get(load)).get();
    }

    private Value runs(Op loop) {
        return builder.test(Relation.NE, forward.map(loop.arg(0)), forward.map(loop.arg(1)));
    }

    private Value last(Op loop) {
        return builder.apply(Opcode.SUB, forward.map(loop.arg(1)), Value.of(loop.attribute(Integer.class)));
    }

    private Value lowest(Op loop) {
        return loop.attribute(Integer.class) > 0 ? forward.map(loop.arg(0)) : last(loop);
    }

    private Value from(Slice slice) {
        return slice.first().at(lowest(slice.loop()), builder, forward::map);
    }

    /** Zero unless the reads take place, since only they show that the stretch is within the array. */
    private Value count(Slice slice) {
        Op reader = slice.loop();
        Value rounds =
                builder.rounds(forward.map(reader.arg(0)), forward.map(reader.arg(1)), reader.attribute(Integer.class));
        Value count = builder.apply(Opcode.ADD, rounds, Value.of(slice.span()));
        for (Op loop :
                slice.nest().subList(slice.span() == 0 ? 1 : 0, slice.nest().size())) {
            count = builder.select(runs(loop), count, Value.of(0));
        }
        return count;
    }
}
