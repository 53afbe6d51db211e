package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.Affine;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.loops.Subscript;
import org.adjoint4j.bytecode.internal.pass.Obstacle;

/**
 * A stretch of an array that a loop reads element by element. It goes to the tape in one copy, which serves all the
 * neighbouring reads of a stencil, and all rounds of the loops around that leave it alone.
 *
 * @param nest the loop that reads, then those around it, up to the one after which the copy is made
 * @param reads the lowest index that is read, by the counter, and how far beyond it each read is
 * @param hazards the stores in the nest that may be to the same array, and must be checked to miss the stretch
 */
public record Slice(List<Ops.CountedLoop> nest, LoopFacts.Group reads, List<Op> hazards) {
    /** The widest stencil. Reads that are further apart would copy much that is never read. */
    private static final int MAX_SPAN = 8;

    /** Each slice looks at its whole nest, so this keeps planning linear. */
    private static final int MAX_SIZE = 500;

    /** A slice that the plan has chosen, and its place on the tape. */
    public record Kept(Slice slice, TapeBlock block) {}

    public Ops.CountedLoop loop() {
        return nest.get(0);
    }

    Ops.CountedLoop home() {
        return nest.get(nest.size() - 1);
    }

    public Value array() {
        return reads.first().holder();
    }

    public Value shadow() {
        return ((Ops.HeapAccess) reads.first()).shadow();
    }

    /** The slices that the first of some directly nested FORs reads. */
    static List<Slice> of(List<Ops.CountedLoop> loops, boolean speculative) throws Obstacle {
        Ops.CountedLoop loop = loops.get(0);
        Obstacle.unless(loop.countsInOnes(), "it does not count in ones");
        Obstacle.unless(loop.body().size() <= MAX_SIZE, "it is too large");
        LoopFacts facts = new LoopFacts(loop);
        List<Slice> slices = new ArrayList<>();
        for (LoopFacts.Group reads : facts.groups(
                access -> access.code() == Opcode.LOAD && access.holder().type() == double[].class, 1)) {
            Slice widest = null;
            boolean fits = reads.index().stride() == 1 && reads.span() <= MAX_SPAN;
            for (int depth = 1;
                    fits && depth <= loops.size() && loops.get(depth - 1).body().size() <= MAX_SIZE;
                    depth++) {
                Slice slice = new Slice(List.copyOf(loops.subList(0, depth)), reads, new ArrayList<>());
                fits = slice.isFixed() && slice.findHazards(facts) && (speculative || slice.hazards.isEmpty());
                widest = fits ? slice : widest;
            }
            if (widest != null) {
                slices.add(widest);
            }
        }
        Obstacle.unless(!slices.isEmpty(), "it reads no stretch of an array that it leaves alone");
        return slices;
    }

    /** What the length of the stretch is computed from. */
    List<Value> bounds() {
        return nest.stream().flatMap(loop -> loop.bounds().stream()).toList();
    }

    private boolean isFixed() {
        List<Value> needed = Rewriter.join(List.of(array(), shadow()), bounds());
        needed.addAll(reads.index().terms().keySet());
        return needed.stream().allMatch(home()::isPrecededBy);
    }

    /** Returns false if a write is likely to hit, or if the reverse sweep might push over the copy. */
    private boolean findHazards(LoopFacts facts) {
        home().walk(op -> {
            if (op.memory().writes().intersects(reads.first().reads())) {
                hazards.add(op);
            }
        });
        return !home().contains(op -> op instanceof Ops.Invoke || op.code() == Opcode.CHECKPOINT)
                && hazards.stream()
                        .allMatch(op -> op instanceof Ops.ElementAccess store && !isLikelyHit(facts.subscript(store)));
    }

    /** A store to another array, or to a row that starts elsewhere, is taken to miss, and checked as the code runs. */
    private boolean isLikelyHit(Subscript store) {
        Affine index = store.certain() ? store.index() : null;
        return store.array().equals(array())
                && (index == null || index.terms().equals(reads.index().terms()));
    }
}
