package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;

/** Side-effect analysis: adds up what each function reads, writes and allocates, with all that it calls. */
final class Summaries {
    /** The weight of what cannot be inlined. Any number above the limit for inlining would do; sums stop at it. */
    private static final int HEAVY = 1 << 20;

    /** What a loop weighs beside its body: a rough charge, so that few passive loops are inlined. */
    private static final int LOOP_WEIGHT = 20;

    private static final class Totals {
        final BitSet reads = new BitSet(0);
        final BitSet writes = new BitSet(0);
        final BitSet creates = new BitSet(0);
        boolean repeatable = true;
        int weight;

        /** Returns whether that added anything. */
        boolean add(BitSet moreReads, BitSet moreWrites, boolean stillRepeatable) {
            int before = reads.cardinality() + writes.cardinality();
            boolean wasRepeatable = repeatable;
            reads.or(moreReads);
            writes.or(moreWrites);
            repeatable &= stillRepeatable;
            return repeatable != wasRepeatable || before != reads.cardinality() + writes.cardinality();
        }
    }

    private final Map<Context, Totals> summaries = new HashMap<>();

    Summaries(PointsTo pointsTo) {
        pointsTo.contexts.forEach(in -> summaries.put(in, new Totals()));
        // Callees come later than their callers, but for recursion.
        for (int i = pointsTo.contexts.size() - 1; i >= 0; i--) {
            Context in = pointsTo.contexts.get(i);
            Totals own = of(in);
            for (Effects at : in.effects.values()) {
                own.add(at.reads, at.writes, at.repeatable);
                own.creates.or(created(at));
                own.weight += at.op.isLoop() ? LOOP_WEIGHT : 1;
                for (Context callee : at.callees()) {
                    own.weight = Math.min(HEAVY, own.weight + (callee.isShared() ? HEAVY : weightOf(callee)));
                }
            }
        }
        Deque<Context> open = new ArrayDeque<>(pointsTo.contexts);
        while (!open.isEmpty()) {
            Totals callee = of(open.getLast());
            for (Effects call : open.removeLast().callers) {
                if (of(call.context).add(callee.reads, callee.writes, callee.repeatable)) {
                    open.addFirst(call.context);
                }
            }
        }
    }

    private Totals of(Context in) {
        return Objects.requireNonNull(summaries.get(in));
    }

    /** The number of operations, with those of the callees. */
    int weightOf(Context in) {
        return of(in).weight;
    }

    boolean writesAny(Context in, BitSet cells) {
        return of(in).writes.intersects(cells);
    }

    Memory of(Effects at) {
        Totals all = new Totals();
        all.add(at.reads, at.writes, at.repeatable);
        at.callees().forEach(callee -> all.add(of(callee).reads, of(callee).writes, of(callee).repeatable));
        boolean reading = at.op instanceof Ops.HeapAccess access ? access.isRead() : at.op instanceof Ops.Call;
        boolean onlyReads = reading && all.writes.isEmpty() && !at.op.is(Op.Flag.CATCHES);
        return new Memory(all.reads, all.writes, created(at), all.repeatable && onlyReads);
    }

    private BitSet created(Effects at) {
        BitSet cells = new BitSet(0);
        at.allocated.forEach(place -> place.cells.values().forEach(cell -> cells.set(cell.id, !cell.external)));
        for (Context callee : at.callees()) {
            if (!callee.isShared() && !callee.generated) {
                cells.or(of(callee).creates);
            }
        }
        return cells;
    }
}
