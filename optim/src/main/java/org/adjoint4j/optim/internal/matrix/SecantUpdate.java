package org.adjoint4j.optim.internal.matrix;

import org.adjoint4j.optim.internal.vector.Vectors;

/** Changes of a symmetric matrix B after which Bs = y. Equations are those of Gilbert and Lemaréchal (1989). */
public enum SecantUpdate {
    /** Eq. (2.3). It needs s·y > 0. */
    BFGS,
    /** Eq. (A.9). It needs s·y > 0. */
    DFP,
    /** Eq. (A.8) with c = s. */
    PSB,
    /** The symmetric change of rank one. It is skipped where its denominator nearly vanishes. */
    SR1;

    public void apply(DenseHessian matrix, double[] s, double[] y) {
        double[] image = new double[s.length];
        matrix.times(s, image);
        double[] miss = new double[s.length];
        Vectors.add(miss, y, -1, image);
        switch (this) {
            case BFGS -> {
                addOuter(matrix, image, -Vectors.dot(s, image));
                addOuter(matrix, y, Vectors.dot(s, y));
            }
            case DFP -> addLeastChange(matrix, miss, s, y);
            case PSB -> addLeastChange(matrix, miss, s, s);
            case SR1 -> {
                double denominator = Vectors.dot(miss, s);
                if (Math.abs(denominator) > 1e-8 * Vectors.norm(miss) * Vectors.norm(s)) {
                    addOuter(matrix, miss, denominator);
                }
            }
        }
    }

    private static void addOuter(DenseHessian matrix, double[] v, double denominator) {
        double[] half = new double[v.length];
        Vectors.scale(half, 0.5 / denominator, v);
        matrix.addSymmetric(half, v);
    }

    private static void addLeastChange(DenseHessian matrix, double[] miss, double[] s, double[] c) {
        double[] weight = new double[s.length];
        Vectors.scale(weight, 1 / Vectors.dot(c, s), c);
        Vectors.add(miss, miss, -0.5 * Vectors.dot(miss, s), weight);
        matrix.addSymmetric(miss, weight);
    }
}
