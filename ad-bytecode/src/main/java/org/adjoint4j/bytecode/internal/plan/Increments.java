package org.adjoint4j.bytecode.internal.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;

/** Finds the stores that add to what was there, as in {@code a[i] += b}. The adjoint in memory then stays as it is. */
final class Increments {
    private Increments() {}

    /** For each such store in a region, the term by which the other operand of its sum contributes. */
    static Map<Op, Linear.Term> in(Region region) {
        Map<Op, Linear.Term> increments = new HashMap<>();
        Map<Op, Integer> positions = new HashMap<>();
        Map<Integer, Integer> lastWrite = new HashMap<>();
        for (Op op : region.ops()) {
            if (op.is(Op.Flag.UNDO)) {
                continue;
            }
            positions.put(op, positions.size());
            Op sum = op instanceof Ops.HeapAccess store && op.isActive() && !store.isRead()
                    ? store.stored().definer()
                    : null;
            if (sum != null && positions.containsKey(sum) && (sum.code() == Opcode.ADD || sum.code() == Opcode.SUB)) {
                List<Linear.Term> terms = Linear.termsOf(sum);
                int old = isOld(terms.get(0), (Ops.HeapAccess) op) ? 0 : 1;
                Integer read = isOld(terms.get(old), (Ops.HeapAccess) op)
                        ? positions.get(terms.get(old).operand().definer())
                        : null;
                if (read != null && op.writes().stream().allMatch(cell -> lastWrite.getOrDefault(cell, -1) < read)) {
                    increments.put(op, terms.get(1 - old));
                }
            }
            op.writes().stream().forEach(cell -> lastWrite.put(cell, positions.size() - 1));
        }
        return increments;
    }

    private static boolean isOld(Linear.Term term, Ops.HeapAccess store) {
        Op read = term.isUnit() ? term.operand().definer() : null;
        return read instanceof Ops.HeapAccess old
                && old.isActive()
                && old.inShadow().equals(store.inShadow());
    }
}
