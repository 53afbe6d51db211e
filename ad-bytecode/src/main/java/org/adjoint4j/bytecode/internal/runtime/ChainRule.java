package org.adjoint4j.bytecode.internal.runtime;

import org.adjoint4j.internal.Rules;

/** The chain rule's product, in a form small enough that the JIT always inlines it. */
public final class ChainRule {
    private ChainRule() {}

    @SuppressWarnings("IdentityBinaryExpression") // only NaN differs from itself
    public static double times(double a, double b) {
        double product = a * b;
        return product == product ? product : Rules.times(a, b);
    }
}
