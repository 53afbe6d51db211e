package org.adjoint4j.bytecode.internal.model;

import java.lang.reflect.Array;

/** The operations that a model can name and the lifter turns into opcodes. Called directly, they are plain Java. */
@SuppressWarnings("unused") // some arguments matter only to the generator
public final class Intrinsics {
    private Intrinsics() {}

    /** A new array of the same class. */
    public static Object[] newLike(Object[] array, int length) {
        return (Object[]) Array.newInstance(array.getClass().componentType(), length);
    }

    /** Marks the loop around it as one to reverse from snapshots. */
    public static void checkpoint(int snapshots, double[] state) {}

    /** The value, with the derivatives of the surrogate. */
    public static double surrogate(double value, double surrogate) {
        return value;
    }

    /** The value, with no derivative. */
    public static double hold(double value) {
        return value;
    }
}
