package org.adjoint4j.bytecode.internal.tune;

import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.simplify.Simplifier;

/** The passes that shape finished derivative code for HotSpot.  They change how adjoints round. */
public final class Tuning {
    private Tuning() {}

    /** The function's own sums keep their order unless {@code reordersValues}. */
    public static Function of(Function program, boolean reordersValues) {
        Function tuned = Outlining.of(program);
        tuned = Rewriter.rewrite(tuned, (builder, source) -> new Stencils(builder));
        tuned = Rewriter.rewrite(tuned, (builder, source) -> new PartialSums(builder, reordersValues));
        return Simplifier.lightly(tuned);
    }
}
