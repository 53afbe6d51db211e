package org.adjoint4j.bytecode.internal.generate;

import java.util.Set;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.runtime.Compiled;

/** A gradient on threads and vectors, which takes every chance. Its function must leave no trace. */
final class ParallelGradient extends Gradient {
    ParallelGradient(double[] gradient) {
        super(gradient, null);
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        return parallelized(program).tune(true).emit(false);
    }

    private static Pipeline parallelized(Program program) {
        Pipeline reversed = program.pipeline().reverse(new Strategy(true, true, false));
        return reversed.lower(false).thread().vectorize();
    }

    /** What becomes of each loop. */
    static String plan(Program program) {
        if (!program.isFreeOfEffects()) {
            return "no threads and no vectors, since the function has side effects or keeps scratch between calls";
        }
        String remarks = parallelized(program).passes.remarksOf(Set.of(Pass.THREADS, Pass.VECTORS));
        return remarks.isEmpty() ? "the function has no loop" : remarks;
    }
}
