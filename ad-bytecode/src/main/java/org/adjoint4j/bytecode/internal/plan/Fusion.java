package org.adjoint4j.bytecode.internal.plan;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.linearize.Activity;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;

/**
 * Finds the loops, branches and calls whose adjoint can run straight after them, round by round, with no tape. That takes
 * results whose adjoints are known beforehand, and no traffic through active memory with what comes later.
 */
final class Fusion {
    /** A factor that is computed ahead is computed twice, and as a tree. */
    private static final int MAX_EARLY_DEPTH = 10;

    private final Activity activity;
    private final Seeds seeds;
    private final Planning planning;
    private final Map<Op, List<Value>> scratch = new HashMap<>();

    Fusion(Activity activity, Seeds seeds, Planning planning) {
        this.activity = activity;
        this.seeds = seeds;
        this.planning = planning;
    }

    List<Value> scratchOf(Op loop) {
        return scratch.getOrDefault(loop, List.of());
    }

    /** The fused operations of a region that is itself reversed at once, each with the adjoints of its results. */
    Map<Op, List<Seed>> in(Region region) {
        Map<Op, List<Seed>> fused = new HashMap<>();
        Map<Value, Seed> known = seeds.of(region);
        Set<Op> later = new HashSet<>();
        BitSet laterReads = new BitSet();
        BitSet laterWrites = new BitSet();
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            later.add(op);
            if ((!op.regions().isEmpty() || op instanceof Ops.Invoke) && activity.isReversed(op)) {
                List<Seed> results = Seeds.ofResults(op, known);
                if (planning.passes().admits(Pass.FUSION, op, () -> {
                    requireIndependent(op, laterReads, laterWrites);
                    BitSet changing = (BitSet) laterWrites.clone();
                    changing.or(op.writes());
                    Predicate<Seed> isKnown = seed -> seed.needsOnly(value -> isEarly(value, later, changing, 0));
                    Obstacle.unless(results.stream().allMatch(isKnown), "its adjoint is not known before it runs");
                })) {
                    fused.put(op, results);
                }
            }
            laterReads.or(op.reads());
            laterWrites.or(op.writes());
        }
        return fused;
    }

    private void requireIndependent(Op op, BitSet laterReads, BitSet laterWrites) throws Obstacle {
        BitSet reads = activeOf(op.reads());
        BitSet writes = activeOf(op.writes());
        LoopFacts facts = op instanceof Ops.Loop loop ? new LoopFacts(loop) : null;
        if (facts != null) {
            BitSet own = facts.privateCells();
            reads.andNot(own);
            writes.andNot(own);
            seeds.requireOnlySums(facts.loop());
            Obstacle.unless(!CheckpointPlan.isAskedFor(op), "it is checkpointed");
        }
        Obstacle.unless(!reads.intersects(laterWrites), "what it reads is overwritten later");
        Obstacle.unless(
                !writes.intersects(laterReads) && !writes.intersects(laterWrites), "what it writes is used later");
        if (facts != null && !writes.isEmpty()) {
            List<Value> shadows = planning.passes().attempt(Pass.SCRATCH, op, () -> {
                Obstacle.unless(planning.strategy().speculative(), "this code may not start again if a guess fails");
                Obstacle.unless(!writes.intersects(planning.undone()), "its stores are undone");
                return Scratch.shadowsOf(facts, writes);
            });
            Obstacle.unless(shadows != null, "its rounds share active memory that they write");
            scratch.put(op, shadows);
        }
    }

    private BitSet activeOf(BitSet cells) {
        BitSet active = (BitSet) cells.clone();
        active.and(planning.activeCells());
        return active;
    }

    /** Whether a value is there before the later operations run, or can be computed then. */
    private static boolean isEarly(Value value, Set<Op> later, BitSet changing, int depth) {
        Op definer = value.definer();
        return definer == null
                || !later.contains(definer)
                || (depth < MAX_EARLY_DEPTH
                        && definer.isSpeculable()
                        && !definer.reads().intersects(changing)
                        && definer.args().stream().allMatch(arg -> isEarly(arg, later, changing, depth + 1)));
    }
}
