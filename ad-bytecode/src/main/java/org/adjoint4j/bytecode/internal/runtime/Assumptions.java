package org.adjoint4j.bytecode.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The checks of what speculative code takes for granted. Such code is only generated for a function that leaves no
 * trace, so that when a check fails, general code can start again.
 */
public final class Assumptions {
    /** Unwinds generated code when a check fails. */
    public static final class Broken extends Error {
        private static final long serialVersionUID = 1L;

        Broken() {
            super(null, null, false, false);
        }
    }

    private Assumptions() {}

    /** Checks that writes from {@code first} to {@code last}, in either order, miss a slice. */
    public static void apart(
            @Nullable Object array, int from, int count, @Nullable Object written, int first, int last) {
        if (array == written && count > 0 && Math.max(first, last) >= from && Math.min(first, last) - from < count) {
            throw new Broken();
        }
    }

    /** Checks that no adjoint is left in a shadow, which shows that the values there before were not used. */
    public static void spent(double @Nullable [] shadow) {
        spentIn(shadow, 0, 1);
    }

    /** The same, for one lane. */
    public static void spentIn(double @Nullable [] shadow, int start, int stride) {
        for (int i = start; shadow != null && i < shadow.length; i += stride) {
            if (shadow[i] != 0) {
                throw new Broken();
            }
        }
    }
}
