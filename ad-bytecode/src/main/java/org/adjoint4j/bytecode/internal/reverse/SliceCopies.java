package org.adjoint4j.bytecode.internal.reverse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.Affine;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.plan.Slice;
import org.adjoint4j.bytecode.internal.plan.TapePlan;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.jspecify.annotations.Nullable;

/** Writes the code that copies {@link Slice}s to the tape, that checks their hazards, and that reads them back. */
final class SliceCopies {

    private static final Helper APART = Helper.effect(Assumptions.class, "apart");

    private final Builder builder;
    private final TapePlan plan;
    private final ForwardSweep forward;

    /** For each read of a slice that has been released, the code that reads it again. */
    private final Map<Op, Supplier<Value>> reads = new HashMap<>();

    /** The checks that are still to be written, by the store that they are for. */
    private final Map<Op, List<Slice>> unchecked = new HashMap<>();

    SliceCopies(Builder builder, TapePlan plan, ForwardSweep forward) {
        this.builder = builder;
        this.plan = plan;
        this.forward = forward;
    }

    /** Checks the stores that an operation is about to make: those of a loop at once, if their range is known. */
    void before(Op op) {
        for (Slice.Kept kept : plan.slicesAfter(op)) {
            for (Op store : kept.slice().hazards()) {
                unchecked.computeIfAbsent(store, none -> new ArrayList<>()).add(kept.slice());
            }
        }
        if (op instanceof Ops.ElementAccess store && unchecked.containsKey(op)) {
            check(op, forward.map(store.holder()), forward.map(store.index()), forward.map(store.index()));
        } else if (op instanceof Ops.CountedLoop loop && !unchecked.isEmpty()) {
            LoopFacts facts = new LoopFacts(loop);
            for (Op inner : loop.body().ops()) {
                if (inner instanceof Ops.ElementAccess store && unchecked.containsKey(store)) {
                    checkRange(store, facts.affine(store.index()), loop);
                }
            }
        }
    }

    private void checkRange(Ops.ElementAccess store, @Nullable Affine index, Ops.CountedLoop loop) {
        if (index != null && loop.isPrecededBy(store.holder())) {
            Value written = builder.select(runs(loop), forward.map(store.holder()), Value.NULL);
            Value first = index.at(forward.map(loop.start()), builder, forward::map);
            check(store, written, first, index.at(last(loop), builder, forward::map));
        }
    }

    private void check(Op store, Value written, Value first, Value last) {
        for (Slice slice : Objects.requireNonNull(unchecked.remove(store))) {
            builder.call(APART, forward.map(slice.array()), from(slice), count(slice), written, first, last);
        }
    }

    void keepAfter(Op op) {
        for (Slice.Kept kept : plan.slicesAfter(op)) {
            Slice slice = kept.slice();
            Value count = count(slice);
            List<Value> room = forward.room(Opcode.RESERVE, kept.block(), count);
            Value shadow = plan.strategy.tangents() ? forward.map(slice.shadow()) : Value.NULL;
            builder.call(
                    BulkCalls.KEEP, forward.map(slice.array()), shadow, from(slice), room.get(0), room.get(1), count);
        }
    }

    void release(Op loop) {
        List<Slice.Kept> slices = plan.slicesAfter(loop);
        for (int i = slices.size() - 1; i >= 0; i--) {
            Slice slice = slices.get(i).slice();
            List<Value> room = forward.room(Opcode.RELEASE, slices.get(i).block(), count(slice));
            slice.reads()
                    .leads()
                    .forEach((read, lead) -> reads.put(read, () -> forward.read(room, indexOf(slice.loop(), lead))));
        }
    }

    private Value indexOf(Ops.CountedLoop loop, int lead) {
        return builder.add(builder.sub(forward.map(loop.counter()), lowest(loop)), lead);
    }

    Value readAgain(Op load) {
        return Objects.requireNonNull(reads.get(load)).get();
    }

    private Value runs(Ops.CountedLoop loop) {
        return builder.test(Relation.NE, forward.map(loop.start()), forward.map(loop.end()));
    }

    private Value last(Ops.CountedLoop loop) {
        return builder.sub(forward.map(loop.end()), Value.of(loop.step()));
    }

    private Value lowest(Ops.CountedLoop loop) {
        return loop.step() > 0 ? forward.map(loop.start()) : last(loop);
    }

    private Value from(Slice slice) {
        return slice.reads().index().at(lowest(slice.loop()), builder, forward::map);
    }

    /** Zero unless the reads take place, since only they show that the stretch is within the array. */
    private Value count(Slice slice) {
        Value count = builder.add(
                slice.loop().rounds(builder, forward::map), slice.reads().span());
        for (Ops.CountedLoop loop : slice.nest()
                .subList(slice.reads().span() == 0 ? 1 : 0, slice.nest().size())) {
            count = builder.select(runs(loop), count, Value.of(0));
        }
        return count;
    }
}
