package org.adjoint4j.optim.internal.vector;

import java.util.Optional;

/**
 * The inner loops, each over the index range {@code [from, to)}. Callers chain several of them over one block of
 * {@link Vectors#BLOCK} entries, so that memory is read once. They are unrolled so that one addition does not wait
 * for the last.
 *
 * <p>Their subclass on the Vector API gives the same bits. A sum is split by index into a fixed number of partial sums,
 * which are then added in a fixed order, and no multiply-add is fused.
 */
public class Kernels {
    /** Vectors that are read side by side. Several streams keep the memory busier than one; five divide the usual ten. */
    static final int GROUP = 5;

    /** Returns the kernels on the Vector API, if its module is present and the processor is wide enough for them. */
    static Optional<Kernels> simd() {
        Optional<Module> api = ModuleLayer.boot().findModule("jdk.incubator.vector");
        if (api.isEmpty()) {
            return Optional.empty();
        }
        // Not a "requires static": that would make javac warn in every user's build.
        Kernels.class.getModule().addReads(api.get());
        try {
            return Optional.of(Class.forName(Kernels.class.getPackageName() + ".SimdKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unusable) {
            // Narrow registers, or a JDK whose incubating API has changed. The scalar kernels give the same results.
            return Optional.empty();
        }
    }

    /** Returns a·b. */
    public double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        int i = from;
        for (; i < to - 7; i += 8) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
            s4 += a[i + 4] * b[i + 4];
            s5 += a[i + 5] * b[i + 5];
            s6 += a[i + 6] * b[i + 6];
            s7 += a[i + 7] * b[i + 7];
        }
        double sum = ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds {@code vectors[k]}·u to {@code sums[k]}, for the group of k that starts at {@code first}. */
    public void dotGroup(double[][] vectors, int first, double[] u, int from, int to, double[] sums) {
        double[] a = vectors[first],
                b = vectors[first + 1],
                c = vectors[first + 2],
                d = vectors[first + 3],
                e = vectors[first + 4];
        int end = to - (to - from) % 4;
        // Two of the four partial sums at a time, since twenty would not fit in the registers.
        for (int start = from; start < from + 4; start += 2) {
            double a0 = 0, a1 = 0, b0 = 0, b1 = 0, c0 = 0, c1 = 0, d0 = 0, d1 = 0, e0 = 0, e1 = 0;
            for (int i = start; i < end - 1; i += 4) {
                a0 += a[i] * u[i];
                a1 += a[i + 1] * u[i + 1];
                b0 += b[i] * u[i];
                b1 += b[i + 1] * u[i + 1];
                c0 += c[i] * u[i];
                c1 += c[i + 1] * u[i + 1];
                d0 += d[i] * u[i];
                d1 += d[i + 1] * u[i + 1];
                e0 += e[i] * u[i];
                e1 += e[i + 1] * u[i + 1];
            }
            sums[first] += a0 + a1;
            sums[first + 1] += b0 + b1;
            sums[first + 2] += c0 + c1;
            sums[first + 3] += d0 + d1;
            sums[first + 4] += e0 + e1;
        }
        addTail(vectors, first, u, end, to, sums);
    }

    static void addTail(double[][] vectors, int first, double[] u, int from, int to, double[] sums) {
        for (int i = from; i < to; i++) {
            for (int k = first; k < first + GROUP; k++) {
                sums[k] += vectors[k][i] * u[i];
            }
        }
    }

    /** Adds Σ d y² to {@code sums[0]} and Σ s² / d to {@code sums[1]}. */
    public void weightedSquares(double[] d, double[] y, double[] s, int from, int to, double[] sums) {
        double y0 = 0, y1 = 0, y2 = 0, y3 = 0, s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            y0 += d[i] * y[i] * y[i];
            y1 += d[i + 1] * y[i + 1] * y[i + 1];
            y2 += d[i + 2] * y[i + 2] * y[i + 2];
            y3 += d[i + 3] * y[i + 3] * y[i + 3];
            s0 += s[i] / d[i] * s[i];
            s1 += s[i + 1] / d[i + 1] * s[i + 1];
            s2 += s[i + 2] / d[i + 2] * s[i + 2];
            s3 += s[i + 3] / d[i + 3] * s[i + 3];
        }
        sums[0] += (y0 + y1) + (y2 + y3);
        sums[1] += (s0 + s1) + (s2 + s3);
        for (; i < to; i++) {
            sums[0] += d[i] * y[i] * y[i];
            sums[1] += s[i] / d[i] * s[i];
        }
    }

    /** Returns the largest magnitude, or NaN if an entry is NaN. */
    public double maxAbs(double[] a, int from, int to) {
        // Without their signs, doubles are ordered as their bits are, with NaN above infinity.
        long even = 0;
        long odd = 0;
        for (int i = from; i < to - 1; i += 2) {
            even = Math.max(even, magnitudeBits(a[i]));
            odd = Math.max(odd, magnitudeBits(a[i + 1]));
        }
        long last = to > from ? magnitudeBits(a[to - 1]) : 0;
        return Double.longBitsToDouble(Math.max(last, Math.max(even, odd)));
    }

    private static long magnitudeBits(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    /** Adds {@code weights[k] * vectors[k]} to {@code target}, for a group of k in order. */
    public void addGroup(double[] target, double[] weights, double[][] vectors, int first, int from, int to) {
        double wa = weights[first],
                wb = weights[first + 1],
                wc = weights[first + 2],
                wd = weights[first + 3],
                we = weights[first + 4];
        double[] a = vectors[first],
                b = vectors[first + 1],
                c = vectors[first + 2],
                d = vectors[first + 3],
                e = vectors[first + 4];
        for (int i = from; i < to; i++) {
            target[i] = target[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i] + we * e[i];
        }
    }
}
