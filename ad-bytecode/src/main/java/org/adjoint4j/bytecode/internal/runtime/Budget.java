package org.adjoint4j.bytecode.internal.runtime;

import java.util.Arrays;

/** Holds the tape to its limit, and samples which blocks it grows by, to name them if it overflows. */
final class Budget {
    /** Unwinds generated code when the limit is passed. */
    static final class Exceeded extends Error {
        private static final long serialVersionUID = 1L;

        Exceeded() {
            super(null, null, false, false);
        }
    }

    private long limit;
    private long used;
    private long[] byBlock = new long[0];

    void reset(long bytes, int blocks) {
        if (byBlock.length < blocks) {
            byBlock = new long[blocks];
        } else if (used > 0) {
            Arrays.fill(byBlock, 0);
        }
        limit = bytes;
        used = 0;
    }

    void charge(long bytes, int block) {
        used += bytes;
        byBlock[block] += bytes;
        if (used > limit) {
            throw new Exceeded();
        }
    }

    void refund(long bytes, int block) {
        used -= bytes;
        byBlock[block] -= bytes;
    }

    long left() {
        return limit - used;
    }

    long used() {
        return used;
    }

    long[] byBlock() {
        return byBlock;
    }
}
