package org.adjoint4j.bytecode.internal.differentiate;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Finds the loops, branches and calls whose adjoint can run straight after them, round by round, with no tape. That takes
 * results whose adjoints are known beforehand, and no traffic through active memory with what comes later.
 */
public final class Fusion {
    private static final int MAX_EARLY_DEPTH = 10;

    private final Activity activity;
    private final Seeds seeds;
    private final BitSet activeCells;

    private final boolean speculative;
    private final BitSet undone;
    private final Map<Op, List<Value>> scratch = new HashMap<>();

    Fusion(Activity activity, Seeds seeds, Planning planning) {
        this.activity = activity;
        this.seeds = seeds;
        this.activeCells = planning.activeCells();
        this.speculative = planning.strategy().speculative();
        this.undone = planning.undone();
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
            if ((!op.regions().isEmpty() || op.code() == Opcode.INVOKE)
                    && activity.isReversed(op)
                    && isIndependent(op, laterReads, laterWrites)) {
                List<Seed> results = op.results().stream()
                        .map(result -> known.getOrDefault(result, Seed.Plain.ZERO))
                        .toList();
                BitSet changing = (BitSet) laterWrites.clone();
                changing.or(op.writes());
                if (results.stream().allMatch(seed -> seed.needsOnly(value -> isEarly(value, later, changing, 0)))) {
                    fused.put(op, results);
                }
            }
            laterReads.or(op.reads());
            laterWrites.or(op.writes());
        }
        return fused;
    }

    private boolean isIndependent(Op op, BitSet laterReads, BitSet laterWrites) {
        BitSet reads = activeOf(op.reads());
        BitSet writes = activeOf(op.writes());
        if (op.isLoop()) {
            BitSet own = cellsOfOneRound(op);
            reads.andNot(own);
            writes.andNot(own);
            if (reads.intersects(laterWrites) || !seeds.onlyAccumulates(op) || Replay.isAskedFor(op)) {
                return false;
            }
            if (!writes.isEmpty()
                    && speculative
                    && !writes.intersects(undone)
                    && !writes.intersects(laterReads)
                    && !writes.intersects(laterWrites)) {
                scratch.put(op, Scratch.shadowsOf(op, writes));
            }
            return writes.isEmpty() || !scratchOf(op).isEmpty();
        }
        return !reads.intersects(laterWrites) && !writes.intersects(laterReads) && !writes.intersects(laterWrites);
    }

    private BitSet activeOf(BitSet cells) {
        BitSet active = (BitSet) cells.clone();
        active.and(activeCells);
        return active;
    }

    /** The cells of the objects that a round of the loop makes and that nothing sees after that round. */
    public static BitSet cellsOfOneRound(Op loop) {
        BitSet own = new BitSet();
        loop.walk(op -> own.or(op.memory().creates()));
        boolean[] escapes = {loop.results().stream().anyMatch(Value::isReference)};
        loop.body().walk(op -> {
            BitSet outside = (BitSet) op.memory().writes().clone();
            outside.andNot(own);
            escapes[0] |= !outside.isEmpty() && mayStoreReference(op);
        });
        return escapes[0] ? new BitSet() : own;
    }

    static boolean mayStoreReference(Op op) {
        return switch (op.code()) {
            case STORE, PUT_FIELD, INIT_FIELD ->
                op.arg(Shadowed.plainArguments(op) - 1).isReference();
            case COPY ->
                !op.arg(2).type().isArray() || !op.arg(2).type().componentType().isPrimitive();
            default -> true;
        };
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
