package org.adjoint4j.bytecode.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Moves many numbers at once. A lane of a shadow is given as an array, a first index and a stride.
 * A passive array has null for its shadow.
 */
public final class BulkMoves {
    private BulkMoves() {}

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

    /** Copies a slice to the tape. The shadow is for {@link #keepWithTangent}, which takes this one's place in a product. */
    public static void keep(double[] array, double @Nullable [] shadow, int from, double[] tape, int first, int count) {
        if (count > 0) {
            System.arraycopy(array, from, tape, first, count);
        }
    }

    /** As {@link #keep}, with {@code width} places for each value, and one of its tangents at {@code offset} in them. */
    public static void keepWithTangent(
            double[] array,
            int from,
            double @Nullable [] tangents,
            int start,
            int stride,
            double[] tape,
            int first,
            int count,
            int width,
            int offset) {
        for (int i = 0; i < count; i++) {
            tape[first + width * i] = array[from + i];
            tape[first + width * i + offset] = tangents == null ? 0 : tangents[start + i * stride];
        }
    }
}
