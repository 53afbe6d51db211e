package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.runtime.Evaluator;

/** Tells the runtime what the analysis found about a program's input. */
final class Protocols {
    private Protocols() {}

    static Evaluator.Protocol of(Analysis analysis) {
        return new Evaluator.Protocol(
                analysis.needsOwnInput(),
                analysis.looksUpInput(),
                analysis.mayRecurseElsewhere(),
                analysis.hasStaleCells() ? analysis.cacheHolders()::around : null);
    }
}
