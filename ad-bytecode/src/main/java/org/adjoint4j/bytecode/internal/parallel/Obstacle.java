package org.adjoint4j.bytecode.internal.parallel;

import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.tune.Sums;

/** Why a loop's rounds must stay in sequence, in a user's words. */
final class Obstacle extends Exception {
    private static final long serialVersionUID = 1L;

    Obstacle(String why) {
        super(why, null, false, false);
    }

    Obstacle(Op op, String why) {
        this(op.location().inUserCode() + " " + why);
    }

    /** Throws unless the loop counts, and carries nothing but sums. */
    static void requireSums(Op loop) throws Obstacle {
        if (loop.code() != Opcode.FOR) {
            throw new Obstacle("its number of rounds is not known when it starts");
        }
        for (int i = 0; i < loop.results().size(); i++) {
            if (!Sums.isSum(loop, i)) {
                String name = loop.carried().get(i).name();
                throw new Obstacle("each round needs "
                        + (name == null || name.contains("$") ? "a value" : "`" + name + "`") + " from the one before");
            }
        }
    }
}
