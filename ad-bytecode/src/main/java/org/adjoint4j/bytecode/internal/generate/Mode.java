package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Exchange;

/**
 * A kind of derivative: the passes that write its code, and how numbers go in and out. An object stands for one request,
 * which {@link Generator#run} may evaluate again with more careful code.
 */
public abstract class Mode implements Exchange {
    /** Whether the program must hold for second derivatives too. To first order, a user's rule looks linear. */
    protected boolean isSecondOrder() {
        return false;
    }

    /** The variant to try first, given the chances that the function allows. */
    protected Variant variant(boolean careful, boolean speculative) {
        return new Variant(getClass(), 0, careful, speculative);
    }

    protected Compiled code(Program program, Variant variant) {
        return program.cached(variant, this);
    }

    /** Takes the linearized program through the rest of the passes. */
    protected abstract Compiled compile(Program program, Variant variant);

    /** Returns the shadow of x, ready for an evaluation. */
    protected abstract double[] seed(Program program, double[] x);

    /** What the code takes in the place of the function. */
    protected Object receiver(Program program, Object function) {
        return function;
    }

    /** Takes the derivatives from the shadow of x, and returns whether they are free of NaN. */
    protected abstract boolean finish(double[] shadow);

    /** A sum is NaN if a term is, and adding is quicker than a test of each term. */
    static boolean hasNoNaN(double[] values) {
        double a = 0;
        double b = 0;
        int i = 0;
        for (; i < values.length - 7; i += 8) {
            a += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
            b += (values[i + 4] + values[i + 5]) + (values[i + 6] + values[i + 7]);
        }
        for (i = Double.isNaN(a + b) ? 0 : i; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                return false;
            }
        }
        return true;
    }
}
