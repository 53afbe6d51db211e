package org.adjoint4j.optim.internal.vector;

/** Arithmetic on whole vectors and on blocks of them. */
public final class Vectors {
    /** Entries in a block: 16 KB, so that the blocks of some twenty vectors stay in the second-level cache. */
    public static final int BLOCK = 2048;

    /** Until it is compiled the Vector API is far slower than scalar code, and short vectors never earn that back. */
    private static final int SHORTEST_FOR_SIMD = 32_768;

    private static final Kernels SCALAR = new Kernels();

    private Vectors() {}

    private static final class Fastest {
        static final Kernels KERNELS = Kernels.simd().orElse(SCALAR);
    }

    /** Returns the best kernels for vectors of this length. */
    public static Kernels kernels(int length) {
        return length < SHORTEST_FOR_SIMD ? SCALAR : Fastest.KERNELS;
    }

    /** Returns the end of the block that starts at {@code from}. */
    public static int blockEnd(int from, int length) {
        return from + Math.min(BLOCK, length - from);
    }

    public static double dot(double[] a, double[] b) {
        return kernels(a.length).dot(a, b, 0, a.length);
    }

    public static double maxAbs(double[] a) {
        return kernels(a.length).maxAbs(a, 0, a.length);
    }

    /** Returns the Euclidean norm, also where its square is out of range. */
    public static double norm(double[] a) {
        double square = dot(a, a);
        if (square > 1e-280 && square < 1e280) {
            return Math.sqrt(square);
        }
        double largest = maxAbs(a);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double sum = 0;
        for (double entry : a) {
            sum += (entry / largest) * (entry / largest);
        }
        return largest * Math.sqrt(sum);
    }

    public static void copy(double[] source, double[] target) {
        System.arraycopy(source, 0, target, 0, source.length);
    }

    /** Sets target = weight · a. */
    public static void scale(double[] target, double weight, double[] a) {
        scale(target, weight, a, 0, a.length);
    }

    public static void scale(double[] target, double weight, double[] a, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = weight * a[i];
        }
    }

    /** Sets target = a + weight · b. The target may be either operand. */
    public static void add(double[] target, double[] a, double weight, double[] b) {
        add(target, a, weight, b, 0, a.length);
    }

    public static void add(double[] target, double[] a, double weight, double[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = a[i] + weight * b[i];
        }
    }

    /** Sets target = a ∘ b, entry by entry. */
    public static void multiply(double[] target, double[] a, double[] b) {
        multiply(target, a, b, 0, a.length);
    }

    public static void multiply(double[] target, double[] a, double[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = a[i] * b[i];
        }
    }

    /** Adds, over one block, {@code vectors[k]}·u to {@code sums[k]} for the first {@code count} vectors. */
    public static void dotAll(double[][] vectors, int count, double[] u, int from, int to, double[] sums) {
        Kernels kernels = kernels(u.length);
        int k = 0;
        for (; k + Kernels.GROUP <= count; k += Kernels.GROUP) {
            kernels.dotGroup(vectors, k, u, from, to, sums);
        }
        for (; k < count; k++) {
            sums[k] += kernels.dot(vectors[k], u, from, to);
        }
    }

    /** Adds the first {@code count} vectors, each times its weight, to one block of the target. */
    public static void addAll(double[] target, double[] weights, double[][] vectors, int count, int from, int to) {
        Kernels kernels = kernels(target.length);
        int k = 0;
        for (; k + Kernels.GROUP <= count; k += Kernels.GROUP) {
            kernels.addGroup(target, weights, vectors, k, from, to);
        }
        for (; k < count; k++) {
            add(target, target, weights[k], vectors[k], from, to);
        }
    }
}
