package org.adjoint4j.benchmarks.manual;

/** Loops that several adjoints share. */
final class Kernels {
    private Kernels() {}

    /** Adds {@code factor * v} to {@code sum}. With one index for both, the JIT vectorizes this. */
    static void addMultiple(double factor, double[] v, double[] sum) {
        for (int i = 0; i < v.length; i++) {
            sum[i] += factor * v[i];
        }
    }

    /** Adds in order, as the plain functions do. */
    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
