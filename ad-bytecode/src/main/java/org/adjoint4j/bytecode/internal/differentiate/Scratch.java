package org.adjoint4j.bytecode.internal.differentiate;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;

/**
 * Finds the arrays that a loop seems to fill afresh in each round. If that holds, the rounds are independent, and a
 * round's adjoint leaves nothing in their shadows, which is what the code then checks.
 */
final class Scratch {
    static final Helper SPENT = Helper.effect(Assumptions.class, "spent");

    private final Op loop;
    private final BitSet cells;
    private final Set<Value> shadows = new LinkedHashSet<>();

    /** The values that follow the loop's own variables. An array indexed by one is a table, and no scratch. */
    private final Set<Value> moving = new HashSet<>();

    private boolean likely = true;

    private Scratch(Op loop, BitSet cells) {
        this.loop = loop;
        this.cells = cells;
        moving.addAll(loop.body().params());
        loop.body().walk(this::note);
    }

    /** The shadows of all the arrays in the cells, or none if one of them looks like more than scratch. */
    static List<Value> shadowsOf(Op loop, BitSet cells) {
        Scratch scratch = new Scratch(loop, cells);
        return scratch.likely ? List.copyOf(scratch.shadows) : List.of();
    }

    private void note(Op op) {
        if (op.isPure() && op.args().stream().anyMatch(moving::contains)) {
            moving.addAll(op.results());
        }
        boolean reads = op.memory().reads().intersects(cells);
        boolean writes = op.memory().writes().intersects(cells);
        if (!likely || (!reads && !writes) || (!writes && op.code() == Opcode.LOAD && !Shadowed.hasShadow(op))) {
            return;
        }
        likely = Shadowed.hasShadow(op)
                && switch (op.code()) {
                    case LOAD -> shadows.contains(op.arg(2));
                    case STORE -> fills(op.arg(3), op.arg(1));
                    case COPY -> (!reads || shadows.contains(op.arg(5))) && (!writes || fills(op.arg(6), op.arg(3)));
                    default -> false;
                };
    }

    private boolean fills(Value shadow, Value index) {
        return !moving.contains(index) && (!shadows.add(shadow) || loop.isPrecededBy(shadow));
    }
}
