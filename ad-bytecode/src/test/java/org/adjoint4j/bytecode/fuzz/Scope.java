package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.List;

/** What the code at one point may use. A production works on its own copy. */
final class Scope {
    record Variable(String name, Sort sort, boolean assignable, boolean capturable) {}

    final List<Variable> variables = new ArrayList<>();
    /** The labels of the loops around this point. */
    final List<String> loops = new ArrayList<>();
    /** What {@code return} takes; {@code STATEMENT} stands for void. */
    Sort result = Sort.REAL;
    /** Whether expressions must be free of side effects. */
    boolean pure;

    boolean insideTry;
    /** How many more blocks may be nested. */
    int nesting;

    Scope copy() {
        Scope copy = new Scope();
        copy.variables.addAll(variables);
        copy.loops.addAll(loops);
        copy.result = result;
        copy.pure = pure;
        copy.insideTry = insideTry;
        copy.nesting = nesting;
        return copy;
    }

    void enterLambda(Sort lambdaResult) {
        variables.removeIf(variable -> !variable.capturable());
        loops.clear();
        result = lambdaResult;
    }
}
