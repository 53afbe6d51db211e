package org.adjoint4j.bytecode.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The bulk moves of the tangent pass. Each works on one lane of a shadow, given as an array, a first index and a stride.
 * A passive array has null for its shadow.
 */
public final class Lanes {
    /** The function and the direction, for a product that has no lanes in the shadow of x. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Seeded(Object function, double[] direction) {}

    private Lanes() {}

    public static Object functionOf(Object seeded) {
        return ((Seeded) seeded).function();
    }

    public static double[] directionOf(Object seeded) {
        return ((Seeded) seeded).direction();
    }

    public static void copy(
            double @Nullable [] source,
            int from,
            int fromStride,
            double @Nullable [] target,
            int to,
            int toStride,
            int length) {
        if (source != null && target != null && fromStride == 1 && toStride == 1) {
            System.arraycopy(source, from, target, to, length);
            return;
        }
        for (int k = 0; target != null && k < length; k++) {
            int i = source == target && from < to ? length - 1 - k : k;
            target[to + i * toStride] = source == null ? 0 : source[from + i * fromStride];
        }
    }

    /** The adjoint of {@link #copy}. */
    public static void moveBack(
            double @Nullable [] source,
            int from,
            int fromStride,
            double @Nullable [] target,
            int to,
            int toStride,
            int length) {
        for (int k = 0; target != null && k < length; k++) {
            int i = source == target && from > to ? length - 1 - k : k; // so that no adjoint is moved twice
            double adjoint = target[to + i * toStride];
            target[to + i * toStride] = 0;
            if (source != null) {
                source[from + i * fromStride] += adjoint;
            }
        }
    }

    /** As {@link Slices#keep}, with each value's tangent after it. */
    public static void keep(
            double[] array,
            int from,
            double @Nullable [] tangents,
            int start,
            int stride,
            double[] tape,
            int first,
            int count) {
        for (int i = 0; i < count; i++) {
            tape[first + 2 * i] = array[from + i];
            tape[first + 2 * i + 1] = tangents == null ? 0 : tangents[start + i * stride];
        }
    }

    /** As {@link Assumptions#spent}. */
    public static void spent(double @Nullable [] shadow, int start, int stride) {
        for (int i = start; shadow != null && i < shadow.length; i += stride) {
            if (shadow[i] != 0) {
                throw new Assumptions.Broken();
            }
        }
    }
}
