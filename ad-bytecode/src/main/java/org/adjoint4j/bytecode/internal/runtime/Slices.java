package org.adjoint4j.bytecode.internal.runtime;

import org.jspecify.annotations.Nullable;

/** Copies a stretch of an array to the tape. */
public final class Slices {
    private Slices() {}

    /** The shadow is for the sake of {@link #keepInProduct}, which takes this method's place in a product. */
    public static void keep(double[] array, double @Nullable [] shadow, int from, double[] tape, int first, int count) {
        if (count > 0) {
            System.arraycopy(array, from, tape, first, count);
        }
    }

    /** Puts each value's tangent after it. */
    public static void keepInProduct(
            double[] array, double @Nullable [] shadow, int from, double[] tape, int first, int count) {
        for (int i = 0; i < count; i++) {
            tape[first + 2 * i] = array[from + i];
            tape[first + 2 * i + 1] = shadow == null ? 0 : shadow[3 * (from + i) + 1];
        }
    }
}
