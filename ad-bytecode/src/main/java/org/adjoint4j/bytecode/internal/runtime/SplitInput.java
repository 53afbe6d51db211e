package org.adjoint4j.bytecode.internal.runtime;

/** The function and the direction, for a product whose code takes the lanes of x in arrays of their own. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record SplitInput(Object function, double[] direction) {
    public static Object functionOf(Object input) {
        return ((SplitInput) input).function();
    }

    public static double[] directionOf(Object input) {
        return ((SplitInput) input).direction();
    }
}
