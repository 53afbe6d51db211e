package org.adjoint4j.bytecode.internal.simplify;

import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Rewriter;

/** Runs the passes that keep a program's meaning, until they no longer shrink it. */
public final class Simplifier {
    private static final int MAX_ROUNDS = 48;

    private Simplifier() {}

    /** For lifted code. */
    public static Function thoroughly(Function program) {
        Function current = lightly(program);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            int before = fingerprint(current);
            current = Rewriter.rewrite(current, ScalarReplacement::new);
            current = Rewriter.rewrite(current, MergeSplitting::new);
            current = Rewriter.rewrite(current, (builder, source) -> new CountedLoops(builder));
            current = Rewriter.rewrite(current, (builder, source) -> new Unrolling(builder));
            current = lightly(current);
            if (fingerprint(current) == before) {
                break;
            }
        }
        return current;
    }

    /** For code that a pass has just written. */
    public static Function lightly(Function program) {
        Function current = Rewriter.rewrite(program, (builder, source) -> new Branches(builder));
        current = Rewriter.rewrite(current, Hoisting::new);
        current = Rewriter.rewrite(current, (builder, source) -> new ValueNumbering(builder));
        return Rewriter.rewrite(current, DeadCode::new);
    }

    private static int fingerprint(Function program) {
        int[] hash = {0};
        for (Function function : program.program()) {
            function.body()
                    .walk(op -> hash[0] = 31 * hash[0]
                            + op.code().name().hashCode()
                            + op.results().size());
        }
        return hash[0];
    }
}
