package org.adjoint4j.bytecode.internal.tune;

import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Recognises the values that a loop only adds to. */
public final class Sums {
    private Sums() {}

    /** Whether the carried value at a position is a double that only passes through additions of terms to it. */
    public static boolean isSum(Op loop, int position) {
        Map<Value, Integer> uses = loop.body().useCounts();
        Value sum = loop.carried().get(position);
        for (Op op : loop.body().ops()) {
            if (op.args().contains(sum)) {
                boolean adds = op.code() == Opcode.ADD
                        || (op.code() == Opcode.SUB && op.arg(0).equals(sum));
                if (!adds || uses.getOrDefault(sum, 0) != 1) {
                    return false;
                }
                sum = op.result();
            }
        }
        return sum.type() == double.class
                && sum.equals(loop.body().yields().get(position))
                && uses.getOrDefault(sum, 0) == 1;
    }
}
