package org.adjoint4j.optim.internal.vector;

/** The kernels in plain Java, unrolled so that one addition does not wait for the last. */
final class ScalarKernels implements Kernels {
    @Override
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

    @Override
    public void dotBoth(double[] a, double[] u, double[] v, int from, int to, double[] sums, int at) {
        sums[at] += dot(a, u, from, to);
        sums[at + 1] += dot(a, v, from, to);
    }

    @Override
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

    @Override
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

    @Override
    public void addFour(double[] target, double[] weights, double[][] vectors, int first, int from, int to) {
        double wa = weights[first], wb = weights[first + 1], wc = weights[first + 2], wd = weights[first + 3];
        double[] a = vectors[first], b = vectors[first + 1], c = vectors[first + 2], d = vectors[first + 3];
        for (int i = from; i < to; i++) {
            target[i] = target[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
        }
    }
}
