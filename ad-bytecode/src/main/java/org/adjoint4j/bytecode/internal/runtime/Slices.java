package org.adjoint4j.bytecode.internal.runtime;

import org.jspecify.annotations.Nullable;

/** Copies a stretch of an array to the tape. */
public final class Slices {
    private Slices() {}

    /** The shadow is for the sake of {@link Lanes#keep}, which takes this method's place in a product. */
    public static void keep(double[] array, double @Nullable [] shadow, int from, double[] tape, int first, int count) {
        if (count > 0) {
            System.arraycopy(array, from, tape, first, count);
        }
    }
}
