package org.adjoint4j.bytecode.internal.parallel;

import java.util.List;
import org.adjoint4j.bytecode.internal.emit.ClassEmitter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.tune.Tuning;

/** Compiles a gradient for threads and vectors. Its function must leave no trace, since any exception means a rerun. */
public final class Parallel {
    /** The analyses look at a whole loop for each access in it. */
    static final int MAX_LOOP_SIZE = 1500;

    private Parallel() {}

    public static Compiled compile(Function program, List<TapeBlock> blocks, Notes notes) {
        return finish(
                Rewriter.rewrite(
                        program,
                        (builder, source) -> new Threading(builder, task -> finish(task, blocks, notes), notes)),
                blocks,
                notes);
    }

    private static Compiled finish(Function program, List<TapeBlock> blocks, Notes notes) {
        Function vectorized = Rewriter.rewrite(program, (builder, source) -> new Vectorizing(builder, notes));
        return ClassEmitter.compile(Tuning.of(vectorized, true), blocks, 1, false);
    }
}
