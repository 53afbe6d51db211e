package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Finds the loops whose adjoint may take its rounds in their original order, which is the one that C2 vectorizes. */
final class Commuting {
    private static final int MAX_SIZE = 200;

    private Commuting() {}

    static boolean roundsOf(Op loop, TapePlan plan) {
        Region body = loop.body();
        if (body.size() > MAX_SIZE
                || !plan.seeds.onlyAccumulates(loop)
                || plan.pushesWithin(body, null)
                || undoes(body)
                || !plan.layoutOf(body).stored().stream().allMatch(Layout.Group::forWholeLoop)) {
            return false;
        }
        List<Op> accesses = new ArrayList<>();
        body.walk(op -> {
            if (Shadowed.hasShadow(op)) {
                accesses.add(op);
            }
        });
        return accesses.stream()
                .filter(op -> op.results().isEmpty())
                .allMatch(write -> accesses.stream().allMatch(other -> staysInItsRound(write, other, body)));
    }

    /** Whether two accesses, if they may be to one array, are to the same element, and to another each round. */
    private static boolean staysInItsRound(Op write, Op other, Region body) {
        if (!write.writes().intersects(other.reads()) && !write.writes().intersects(other.writes())) {
            return true;
        }
        if (write.code() != Opcode.STORE || (other.code() != Opcode.LOAD && other.code() != Opcode.STORE)) {
            return false;
        }
        Value counter = body.params().get(0);
        Value index = write.arg(1);
        Op sum = index.definedBy(Opcode.ADD);
        boolean moves = index.equals(counter)
                || (sum != null
                        && index.owner() == body
                        && sum.args().contains(counter)
                        && sum.args().stream().anyMatch(arg -> arg.owner() != body));
        return moves && other.arg(1).equals(index);
    }

    private static boolean undoes(Region body) {
        boolean[] found = {false};
        body.walk(op -> found[0] |= op.is(Flag.UNDO));
        return found[0];
    }
}
