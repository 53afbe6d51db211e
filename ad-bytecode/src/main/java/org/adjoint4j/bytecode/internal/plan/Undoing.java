package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Keeps what a store overwrites, rather than what the reads found, for the arrays that are read in deeper loops than
 * they are written in. The reverse sweep puts each old value back, and reads again. A product of matrices then keeps n²
 * values and not n³. The arrays end as they began, so the function must leave no trace in them.
 */
public final class Undoing extends Rewriter {
    private final Set<Op> stores;

    private Undoing(Builder builder, Set<Op> stores) {
        super(builder);
        this.stores = stores;
    }

    /** Marks all stores to some cells that may follow a read of them as undone, and adds those cells to the planning's. */
    public static Function of(Function entry, Planning planning) {
        BitSet cells = planning.undone();
        Map<Integer, Use> uses = new TreeMap<>();
        BitSet allowed = (BitSet) planning.activeCells().clone();
        if (planning.strategy().speculative() && hasNestedLoopsAndNoCheckpoint(entry)) {
            TapePlan trial = new TapePlan(entry, null, planning.trial());
            note(entry.body(), 0, new BitSet(), trial.keptReads, uses);
            // A fused round is undone before the next, which might yet read what it left in the scratch.
            trial.fused.keySet().stream()
                    .filter(op -> !trial.scratchOf(op).isEmpty())
                    .forEach(op -> allowed.andNot(op.writes()));
        }

        Set<Op> stores = new HashSet<>();
        uses.forEach((cell, use) -> {
            if (use.possible
                    && use.deepestRead > use.deepestWrite
                    && use.stores.stream()
                            .allMatch(store -> store.writes().stream().allMatch(allowed::get))) {
                cells.set(cell);
                stores.addAll(use.stores);
            }
        });
        if (cells.isEmpty()) {
            return entry;
        }
        Function target = entry.blank();
        target.yields().addAll(new Undoing(new Builder(target.body()), stores).inline(entry.body(), target.params()));
        return target;
    }

    private static boolean hasNestedLoopsAndNoCheckpoint(Function entry) {
        return !entry.body().contains(Opcode.CHECKPOINT)
                && entry.body()
                        .contains(op ->
                                op instanceof Ops.Loop loop && !loop.body().isStraight());
    }

    private static final class Use {
        final List<Op> stores = new ArrayList<>();
        int deepestRead;
        int deepestWrite;
        boolean possible = true;
    }

    /** {@code read} gathers the cells that may have been read so far. An earlier write spoils nothing. */
    private static void note(Region region, int depth, BitSet read, Set<Op> keptReads, Map<Integer, Use> uses) {
        for (Op op : region.ops()) {
            if (!(op instanceof Ops.Copy)) {
                read.or(op.isLoop() ? op.reads() : op.memory().reads());
            }
            if (keptReads.contains(op)) {
                op.reads().stream()
                        .mapToObj(cell -> uses.computeIfAbsent(cell, none -> new Use()))
                        .forEach(use -> use.deepestRead = Math.max(use.deepestRead, depth));
            }
            op.memory().writes().stream().filter(read::get).forEach(cell -> {
                Use use = uses.computeIfAbsent(cell, none -> new Use());
                use.possible &=
                        op.code() == Opcode.STORE && op.arg(0).type() == double[].class && !op.is(Op.Flag.SPECULATIVE);
                use.deepestWrite = Math.max(use.deepestWrite, depth);
                use.stores.add(op);
            });
            op.regions().forEach(inner -> note(inner, op.isLoop() ? depth + 1 : depth, read, keptReads, uses));
        }
    }

    @Override
    protected void visit(Op op) {
        if (stores.contains(op)) {
            List<Value> args = map(op.args());
            args.remove(2);

            Op.Spec load = Op.Spec.of(Opcode.LOAD, double.class).with(Memory.reading(op.writes()));
            args.add(2, builder.emit(load, args, List.of(double.class)).get(0));
            builder.emit(op.spec().with(Op.Flag.UNDO), args, List.of());
        }
        super.visit(op);
    }
}
