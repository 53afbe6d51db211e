package org.adjoint4j.bytecode.internal.ir;

import org.adjoint4j.bytecode.internal.ir.Op.Draft;

/** A FOR. Its body takes a counter first, which moves by a constant step and meets the end exactly. */
public final class CountedLoop extends Loop {
    CountedLoop(Draft draft) {
        super(draft);
    }

    public Value start() {
        return arg(0);
    }

    public Value end() {
        return arg(1);
    }

    public int step() {
        return detail(Integer.class);
    }

    public Value counter() {
        return body().params().get(0);
    }

    public boolean countsInOnes() {
        return Math.abs(step()) == 1;
    }
}
