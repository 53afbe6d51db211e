package org.adjoint4j.bytecode;

import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;

/** A function with its generated gradient. */
public final class Adjoint implements Objective {
    private final ScalarFunction function;

    private Adjoint(ScalarFunction function) {
        this.function = function;
    }

    /** Returns the adjoint of a method reference, a lambda or an implementing class. */
    public static Adjoint of(ScalarFunction f) {
        return new Adjoint(f);
    }

    @Override
    public double value(double[] x) {
        return function.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        throw new NotDifferentiableException("no bytecode is supported yet");
    }
}
