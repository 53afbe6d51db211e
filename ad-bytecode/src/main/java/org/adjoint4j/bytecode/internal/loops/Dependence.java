package org.adjoint4j.bytecode.internal.loops;

import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** When two accesses in a loop may touch one element, supposing that their arrays are one. */
public enum Dependence {
    NEVER,
    /** Within a round, but never from one round to another. */
    SAME_ROUND,
    /** Also in different rounds, as far as can be told. */
    CARRIED;

    /** Strides and gaps below this cannot wrap round between two accesses that are within their arrays. */
    private static final int SMALL = 1 << 20;

    /** The tests for a single counter: both indices fixed, both moving alike, or one of each. */
    static Dependence between(Subscript a, Subscript b, LoopFacts facts) {
        Affine first = a.index();
        Affine second = b.index();
        if (first == null || second == null || !(facts.loop() instanceof Ops.CountedLoop loop)) {
            return CARRIED;
        }
        if (first.stride() != second.stride()) {
            boolean apart = second.stride() == 0
                    ? a.certain() && passesBy(first, second, loop, facts)
                    : first.stride() == 0 && b.certain() && passesBy(second, first, loop, facts);
            return apart ? NEVER : CARRIED;
        }
        Affine gap = first.plus(second, -1);
        int move = first.stride() * loop.step();
        if (!gap.terms().isEmpty()) {
            return CARRIED;
        } else if (first.stride() == 0) {
            return gap.constant() == 0 ? CARRIED : NEVER;
        }
        // An index that is not checked in each round may wrap round, and with an even move it then comes back.
        boolean exact = move != 0 && (a.certain() || b.certain());
        if (gap.constant() == 0) {
            return exact || move % 2 != 0 ? SAME_ROUND : CARRIED;
        }
        return exact && gap.constant() % move != 0 ? NEVER : CARRIED;
    }

    /** Whether a moving index starts beyond a fixed one or ends before it, as a[j] does with a[k] from j = k + 1. */
    private static boolean passesBy(Affine moving, Affine fixed, Ops.CountedLoop loop, LoopFacts facts) {
        if (!loop.countsInOnes() || Math.abs((long) moving.stride()) > SMALL) {
            return false;
        }
        int direction = Integer.signum(moving.stride() * loop.step());
        Affine end = facts.affine(endIfItRuns(loop));
        Affine last = end == null ? null : end.withConstant(end.constant() - loop.step());
        return direction * gap(moving, facts.affine(loop.start()), fixed) > 0
                || direction * gap(moving, last, fixed) < 0;
    }

    /** How far the moving index is beyond the fixed one at a given count, or 0 if that is not a small constant. */
    private static int gap(Affine moving, @Nullable Affine count, Affine fixed) {
        Affine gap = count == null ? null : moving.plus(count, moving.stride()).plus(fixed, -1);
        return gap != null && gap.terms().isEmpty() && Math.abs((long) gap.constant()) < SMALL ? gap.constant() : 0;
    }

    /** An end is clamped to the start, so that an empty loop has no rounds. */
    private static Value endIfItRuns(Ops.CountedLoop loop) {
        if (loop.end().definer() instanceof Ops.MathCall clamp
                && clamp.isExtreme()
                && clamp.args().contains(loop.start())) {
            return clamp.arg(1 - clamp.args().indexOf(loop.start()));
        }
        return loop.end();
    }
}
