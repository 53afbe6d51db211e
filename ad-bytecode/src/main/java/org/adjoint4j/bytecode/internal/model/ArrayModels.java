package org.adjoint4j.bytecode.internal.model;

import java.util.Arrays;

/** The methods of {@link Arrays} that copy. For bad arguments each calls the original, which then throws. */
final class ArrayModels {
    private ArrayModels() {}

    static double[] copyOf(double[] original, int length) {
        double[] copy = new double[length];
        System.arraycopy(original, 0, copy, 0, Math.min(original.length, length));
        return copy;
    }

    static float[] copyOf(float[] original, int length) {
        float[] copy = new float[length];
        System.arraycopy(original, 0, copy, 0, Math.min(original.length, length));
        return copy;
    }

    static Object[] copyOf(Object[] original, int length) {
        Object[] copy = Intrinsics.newLike(original, length);
        System.arraycopy(original, 0, copy, 0, Math.min(original.length, length));
        return copy;
    }

    static double[] copyOfRange(double[] original, int from, int to) {
        double[] copy = new double[lengthOf(from, to)];
        System.arraycopy(original, from, copy, 0, Math.min(original.length - from, to - from));
        return copy;
    }

    static float[] copyOfRange(float[] original, int from, int to) {
        float[] copy = new float[lengthOf(from, to)];
        System.arraycopy(original, from, copy, 0, Math.min(original.length - from, to - from));
        return copy;
    }

    static Object[] copyOfRange(Object[] original, int from, int to) {
        Object[] copy = Intrinsics.newLike(original, lengthOf(from, to));
        System.arraycopy(original, from, copy, 0, Math.min(original.length - from, to - from));
        return copy;
    }

    private static int lengthOf(int from, int to) {
        if (to - from < 0) {
            throw new IllegalArgumentException(
                    Integer.toString(from).concat(" > ").concat(Integer.toString(to)));
        }
        return to - from;
    }
}
