package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Ops;

/** Adds up the effects of each function and of all that it calls. */
final class Summaries {
    private static final int HEAVY = 1 << 20;

    private Summaries() {}

    static void compute(List<Instance> instances, Heap heap) {
        // Callees come later than their callers, but for recursion.
        for (int i = instances.size() - 1; i >= 0; i--) {
            Instance in = instances.get(i);
            for (Effects at : in.effects.values()) {
                heap.addAliases(at.reads);
                heap.addAliases(at.writes);
                in.reads.or(at.reads);
                in.writes.or(at.writes);
                in.creates.or(created(at));
                in.repeatable &= at.repeatable;
                in.weight += at.op.isLoop() ? 20 : 1;
                for (Instance callee : at.callees()) {
                    in.weight = Math.min(HEAVY, in.weight + (callee.isShared() ? HEAVY : callee.weight));
                }
            }
        }
        Deque<Instance> open = new ArrayDeque<>(instances);
        while (!open.isEmpty()) {
            Instance callee = open.removeLast();
            for (Effects call : callee.callers) {
                Instance in = call.instance;
                int before = in.reads.cardinality() + in.writes.cardinality() + (in.repeatable ? 0 : 1);
                in.reads.or(callee.reads);
                in.writes.or(callee.writes);
                in.repeatable &= callee.repeatable;
                if (before != in.reads.cardinality() + in.writes.cardinality() + (in.repeatable ? 0 : 1)) {
                    open.addFirst(in);
                }
            }
        }
    }

    static Memory of(Effects at) {
        BitSet reads = (BitSet) at.reads.clone();
        BitSet writes = (BitSet) at.writes.clone();
        boolean repeatable = at.repeatable;
        for (Instance callee : at.callees()) {
            reads.or(callee.reads);
            writes.or(callee.writes);
            repeatable &= callee.repeatable;
        }
        boolean reading = at.op instanceof Ops.HeapAccess access ? access.isRead() : at.op instanceof Ops.Call;
        boolean onlyReads = reading && writes.isEmpty() && !at.op.is(Flag.CATCHES);
        return new Memory(reads, writes, created(at), repeatable && onlyReads);
    }

    private static BitSet created(Effects at) {
        BitSet cells = new BitSet(0);
        at.allocated.forEach(place ->
                place.cells.values().stream().filter(cell -> !cell.external).forEach(cell -> cells.set(cell.id)));
        at.callees().stream()
                .filter(callee -> !callee.isShared() && !callee.generated)
                .forEach(callee -> cells.or(callee.creates));
        return cells;
    }
}
