package org.adjoint4j.bytecode.internal.structure;

import java.util.function.DoubleSupplier;
import org.adjoint4j.internal.structure.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * What recording code calls. It holds its {@link Recorder} as an Object, since it may not name that class.
 *
 * <p>A shadow holds the name of each number, marked as written. Code that watches for values left from an earlier call
 * has three lanes: the name is in the middle one, and the first is where the evaluator looks for such a value's adjoint.
 */
public final class Hooks {
    static final int WATCHING_LANES = 3;

    private static final ThreadLocal<Object> CURRENT = new ThreadLocal<>();
    private static final long WRITTEN = Recorder.NAME_LIMIT;

    private Hooks() {}

    /** Runs generated code, which fetches the recorder before it does anything else. */
    public static double with(Recorder recorder, DoubleSupplier run) {
        CURRENT.set(recorder);
        try {
            return run.getAsDouble();
        } finally {
            CURRENT.remove();
        }
    }

    /** Returns the shadow of n variables, in {@code reusable} if that fits. */
    public static double[] inputs(int n, int lanes, double[] reusable) {
        double[] shadow = reusable.length == (long) lanes * n ? reusable : new double[Math.multiplyExact(lanes, n)];
        for (int i = 0; i < n; i++) {
            shadow[lanes * i] = 0;
            shadow[lanes * i + lanes / 2] = toSlot(i + 1L);
        }
        return shadow;
    }

    public static Object recorder() {
        return CURRENT.get();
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
        if (shadow == null || index < 0 || index >= shadow.length / WATCHING_LANES) {
            return Recorder.CONSTANT;
        }
        double slot = shadow[WATCHING_LANES * index + 1];
        if (slot == 0) {
            shadow[WATCHING_LANES * index] = 1;
        }
        return fromSlot(slot);
    }

    /** Follows System.arraycopy. A passive source has no shadow. */
    public static void copy(
            double @Nullable [] source, int from, double @Nullable [] target, int to, int length, int lanes) {
        for (int k = 0; target != null && k < length; k++) {
            int i = from < to ? length - 1 - k : k;
            long name = source == null
                    ? Recorder.CONSTANT
                    : lanes == 1 ? fromSlot(source[from + i]) : watch(source, from + i);
            target[(to + i) * lanes + lanes / 2] = toSlot(name);
        }
    }
}
