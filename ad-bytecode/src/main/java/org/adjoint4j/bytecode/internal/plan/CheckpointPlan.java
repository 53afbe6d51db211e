package org.adjoint4j.bytecode.internal.plan;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.jspecify.annotations.Nullable;

/**
 * A checkpointed loop: the arrays that a snapshot must hold for its steps to be run again.
 *
 * @param arrays each array with its shadow, or with null's constant
 * @param cells the memory that restoring a snapshot writes
 */
public record CheckpointPlan(Op marker, Map<Value, Value> arrays, BitSet cells, TapeBlock block) {
    static boolean isAskedFor(Op loop) {
        return markerOf(loop) != null;
    }

    private static @Nullable Op markerOf(Op loop) {
        List<Op> ops = loop instanceof Ops.CountedLoop counted ? counted.body().ops() : List.of();
        return ops.stream()
                .filter(op -> op.code() == Opcode.CHECKPOINT)
                .findFirst()
                .orElse(null);
    }

    /** Returns null if the loop is not marked, or if its step changes more than arrays of numbers that it was given. */
    static @Nullable CheckpointPlan of(Ops.Loop loop, BitSet laterWrites, Planning planning) {
        Op marker = markerOf(loop);
        if (marker == null || !loop.results().isEmpty()) {
            return null;
        }
        BitSet changing = (BitSet) loop.writes().clone();
        changing.or(laterWrites);
        changing.andNot(new LoopFacts(loop).privateCells());
        Set<Value> outside = loop.freeValues();
        Map<Value, Value> arrays = new LinkedHashMap<>();
        boolean[] possible = {marker.arg(0).isConstant() || outside.contains(marker.arg(0))};
        BiPredicate<Value, Value> keep = (array, shadow) -> {
            arrays.merge(array, shadow, (known, other) -> known.isConstant() ? other : known);
            return outside.contains(array)
                    && array.type().isArray()
                    && array.type().componentType().isPrimitive()
                    && (shadow.isConstant() || outside.contains(shadow));
        };
        loop.body().walk(op -> {
            boolean reads = op.memory().reads().intersects(changing)
                    && !(op instanceof Ops.FieldAccess read && read.readsFinal());
            boolean writes = op.memory().writes().intersects(changing);
            if (op instanceof Ops.Copy copy) {
                possible[0] &= !reads || keep.test(copy.source(), copy.sourceShadow());
                possible[0] &= !writes || keep.test(copy.target(), copy.targetShadow());
            } else if (reads || writes) {
                possible[0] &= op instanceof Ops.ElementAccess access && keep.test(access.holder(), access.shadow());
            }
        });
        if (!possible[0]) {
            return null;
        }
        TapeBlock.Entry entry = new TapeBlock.Entry(
                marker.location(), "Checkpoint.loop keeps snapshots of the arrays that its step changes");
        return new CheckpointPlan(marker, arrays, changing, planning.addBlock(double.class, List.of(entry)));
    }
}
