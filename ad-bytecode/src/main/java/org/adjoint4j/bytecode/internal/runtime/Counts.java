package org.adjoint4j.bytecode.internal.runtime;

/** The arithmetic of indices and counted loops. */
public final class Counts {
    private Counts() {}

    public static boolean isIndex(int index, int length) {
        return index >= 0 && index < length;
    }

    /** The first count from {@code first}, in steps, that is not short of {@code bound + beyond}. */
    public static int end(int first, int bound, int beyond, int step) {
        long distance = ((long) bound + beyond - first) * Integer.signum(step);
        long stride = Math.abs((long) step);
        return distance <= 0 ? first : (int) (first + (distance + stride - 1) / stride * step);
    }
}
