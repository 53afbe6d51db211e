package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * A stretch of an array that a loop reads element by element. It goes to the tape in one copy, which serves all the
 * neighbouring reads of a stencil, and all rounds of the loops around that leave it alone.
 *
 * @param nest the loop that reads, then those around it, up to the one after which the copy is made
 * @param first the lowest index that is read, by the counter
 * @param offsets each read, with how far beyond that index it is
 * @param hazards the stores in the nest that may be to the same array, and must be checked to miss the stretch
 */
record Slice(List<Op> nest, Value array, Value shadow, Affine first, Map<Op, Integer> offsets, List<Op> hazards) {
    private static final int MAX_SPAN = 8;

    /** Each slice looks at its whole nest, so this keeps planning linear. */
    private static final int MAX_SIZE = 500;

    Op loop() {
        return nest.get(0);
    }

    Op home() {
        return nest.get(nest.size() - 1);
    }

    int span() {
        return Collections.max(offsets.values());
    }

    /** The slices that the first of some directly nested FORs reads. */
    static List<Slice> of(List<Op> loops, boolean speculative) {
        Op loop = loops.get(0);
        if (Math.abs(loop.attribute(Integer.class)) != 1 || loop.body().size() > MAX_SIZE) {
            return List.of();
        }
        record Key(Value array, Value shadow, Affine index) {}
        Map<Key, Map<Op, Integer>> reads = new LinkedHashMap<>();
        for (Op op : loop.body().ops()) {
            Affine index = op.code() == Opcode.LOAD && op.arg(0).type() == double[].class && !op.is(Flag.SPECULATIVE)
                    ? Affine.of(op.arg(1), loop.body())
                    : null;
            if (index != null && index.stride() == 1) {
                Key key = new Key(op.arg(0), Shadowed.hasShadow(op) ? op.arg(2) : Value.NULL, index.withConstant(0));
                reads.computeIfAbsent(key, none -> new LinkedHashMap<>()).put(op, index.constant());
            }
        }
        List<Slice> slices = new ArrayList<>();
        reads.forEach((key, offsets) -> {
            int lowest = Collections.min(offsets.values());
            if ((long) Collections.max(offsets.values()) - lowest <= MAX_SPAN) {
                offsets.replaceAll((read, offset) -> offset - lowest);
                Slice widest = null;
                for (int depth = 1;
                        depth <= loops.size() && loops.get(depth - 1).body().size() <= MAX_SIZE;
                        depth++) {
                    Slice slice = new Slice(
                            List.copyOf(loops.subList(0, depth)),
                            key.array(),
                            key.shadow(),
                            key.index().withConstant(lowest),
                            offsets,
                            new ArrayList<>());
                    if (!slice.isFixed() || !slice.findHazards() || (!speculative && !slice.hazards.isEmpty())) {
                        break;
                    }
                    widest = slice;
                }
                if (widest != null) {
                    slices.add(widest);
                }
            }
        });
        return slices;
    }

    /** What the length of the stretch is computed from. */
    List<Value> bounds() {
        return nest.stream().flatMap(loop -> loop.args().stream().limit(2)).toList();
    }

    private boolean isFixed() {
        return Stream.of(List.of(array, shadow), bounds(), first.terms().keySet())
                .flatMap(Collection::stream)
                .allMatch(home()::isPrecededBy);
    }

    /** Returns false if a write is likely to hit, or if the reverse sweep might push over the copy. */
    private boolean findHazards() {
        BitSet cells = offsets.keySet().iterator().next().reads();
        boolean[] possible = {true};
        home().walk(op -> {
            possible[0] &= op.code() != Opcode.INVOKE && op.code() != Opcode.CHECKPOINT;
            if (op.memory().writes().intersects(cells)) {
                possible[0] &= op.code() == Opcode.STORE && !isLikelyHit(op);
                hazards.add(op);
            }
        });
        return possible[0];
    }

    private boolean isLikelyHit(Op store) {
        if (!store.arg(0).equals(array)) {
            return false;
        }
        Affine index = loop().body().ops().contains(store) ? Affine.of(store.arg(1), loop().body()) : null;
        return index == null || index.terms().equals(first.terms());
    }
}
