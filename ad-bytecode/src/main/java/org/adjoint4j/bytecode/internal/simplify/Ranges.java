package org.adjoint4j.bytecode.internal.simplify;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Shows that a loop's stores pass an element by, as those to a[j] pass a[k] by when j starts at k + 1. */
final class Ranges {
    private static final int MAX_SIZE = 200;

    /** Indices and gaps below this cannot wrap round between two stores that are within their arrays. */
    private static final int SMALL = 1 << 20;

    private Ranges() {}

    /** Whether no round of the loop writes the element that a load reads, whichever arrays they are in. */
    static boolean leavesAlone(Op loop, Op load) {
        if (load.code() != Opcode.LOAD
                || loop.code() != Opcode.FOR
                || Math.abs(loop.attribute(Integer.class)) != 1
                || loop.body().size() > MAX_SIZE) {
            return false;
        }
        Affine read = Affine.of(load.arg(1), loop.body());
        if (read == null || read.stride() != 0) {
            return false;
        }
        List<Op> writers = new ArrayList<>();
        loop.walk(op -> {
            if (op.memory().writes().intersects(load.reads())) {
                writers.add(op);
            }
        });
        return !writers.isEmpty() && writers.stream().allMatch(writer -> misses(writer, read, loop));
    }

    private static boolean misses(Op store, Affine read, Op loop) {
        Affine written = store.code() == Opcode.STORE
                        && !store.is(Flag.SPECULATIVE)
                        && loop.body().ops().contains(store)
                ? Affine.of(store.arg(1), loop.body())
                : null;
        if (written == null || Math.abs((long) written.stride()) > SMALL) {
            return false;
        }
        int step = loop.attribute(Integer.class);
        int direction = Integer.signum(written.stride() * step);
        Affine first = Affine.of(loop.arg(0), loop.body());
        Affine end = Affine.of(endIfItRuns(loop), loop.body());
        Affine last = end == null ? null : end.withConstant(end.constant() - step);
        return direction * gap(written, first, read) > 0 || direction * gap(written, last, read) < 0;
    }

    /** How far the written index is beyond the one read at a given count, or 0 if that is not a small constant. */
    private static int gap(Affine written, @Nullable Affine count, Affine read) {
        if (count == null) {
            return 0;
        }
        Affine gap = written.plus(count, written.stride()).plus(read, -1);
        return gap.terms().isEmpty() && Math.abs((long) gap.constant()) < SMALL ? gap.constant() : 0;
    }

    /** An end is clamped to the start, so that an empty loop has no rounds. */
    private static Value endIfItRuns(Op loop) {
        Op clamp = loop.arg(1).definedBy(Opcode.MATH);
        if (clamp == null || !clamp.attribute(Method.class).getName().matches("max|min")) {
            return loop.arg(1);
        }
        int start = clamp.args().indexOf(loop.arg(0));
        return start < 0 ? loop.arg(1) : clamp.arg(1 - start);
    }
}
