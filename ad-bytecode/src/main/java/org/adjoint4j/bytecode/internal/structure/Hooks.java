package org.adjoint4j.bytecode.internal.structure;

import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.internal.structure.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * What recording code calls. It holds its {@link Recorder} as an Object, since it may not name that class.
 *
 * <p>A shadow holds the name of each number, marked as written. The name takes the lane of a tangent. Code that watches
 * for values left from an earlier call also has the lanes of adjoints, where the evaluator looks for such a value.
 */
public final class Hooks {
    public static final Lanes PLAIN = new Lanes(false, 1);
    public static final Lanes WATCHING = new Lanes(true, 1);

    private static final long WRITTEN = Recorder.NAME_LIMIT;

    private Hooks() {}

    /** Returns the shadow of n variables, in {@code reusable} if that fits. */
    public static double[] inputs(int n, Lanes lanes, double[] reusable) {
        double[] shadow = reusable.length == lanes.lengthFor(n) ? reusable : new double[lanes.lengthFor(n)];
        for (int i = 0; i < n; i++) {
            shadow[lanes.index(i, Lanes.ADJOINT)] = 0;
            shadow[lanes.index(i, lanes.tangent(0))] = toSlot(i + 1L);
        }
        return shadow;
    }

    public static void finish(Object recorder, long result) {
        ((Recorder) recorder).finish(result);
    }

    public static long sum(Object recorder, long a, long b) {
        return ((Recorder) recorder).sum(a, b);
    }

    public static long difference(Object recorder, long a, long b) {
        return ((Recorder) recorder).difference(a, b);
    }

    public static long scaled(Object recorder, long a, double factor) {
        return ((Recorder) recorder).scaled(a, factor);
    }

    public static long product(Object recorder, long a, double p, long b, double q) {
        return ((Recorder) recorder).product(a, p, b, q);
    }

    public static long quotient(Object recorder, long a, double p, long b, double q) {
        return ((Recorder) recorder).quotient(a, p, b, q);
    }

    public static long kinked(Object recorder, long a, double p, long b, double q) {
        return ((Recorder) recorder).kinked(a, p, b, q);
    }

    public static long unary(Object recorder, long a, double p) {
        return ((Recorder) recorder).curved(a, p);
    }

    public static long binary(Object recorder, long a, double p, long b, double q) {
        return ((Recorder) recorder).curved(a, p, b, q);
    }

    public static double toSlot(long name) {
        return Double.longBitsToDouble(name | WRITTEN);
    }

    public static long fromSlot(double slot) {
        return Double.doubleToRawLongBits(slot) & (WRITTEN - 1);
    }

    /** Reads a name, and leaves an adjoint if this evaluation has not written the number. The read may be speculative. */
    public static long watch(double @Nullable [] shadow, int index) {
        if (shadow == null || index < 0 || index >= shadow.length / WATCHING.width()) {
            return Recorder.CONSTANT;
        }
        double slot = shadow[WATCHING.index(index, WATCHING.tangent(0))];
        if (slot == 0) {
            shadow[WATCHING.index(index, Lanes.ADJOINT)] = 1;
        }
        return fromSlot(slot);
    }

    /** Follows System.arraycopy. A passive source has no shadow. */
    public static void copy(
            double @Nullable [] source, int from, double @Nullable [] target, int to, int length, boolean watches) {
        Lanes lanes = watches ? WATCHING : PLAIN;
        for (int k = 0; target != null && k < length; k++) {
            int i = from < to ? length - 1 - k : k;
            long name =
                    source == null ? Recorder.CONSTANT : watches ? watch(source, from + i) : fromSlot(source[from + i]);
            target[lanes.index(to + i, lanes.tangent(0))] = toSlot(name);
        }
    }
}
