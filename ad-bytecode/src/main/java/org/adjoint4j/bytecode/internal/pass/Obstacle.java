package org.adjoint4j.bytecode.internal.pass;

import org.adjoint4j.bytecode.internal.ir.Op;

/** Why a pass leaves a loop as it is, in a user's words. */
public final class Obstacle extends Exception {
    private static final long serialVersionUID = 1L;

    public Obstacle(String why) {
        super(why, null, false, false);
    }

    public Obstacle(Op op, String why) {
        this(op.location().inUserCode() + " " + why);
    }

    public static void unless(boolean holds, String why) throws Obstacle {
        if (!holds) {
            throw new Obstacle(why);
        }
    }
}
