package org.adjoint4j.optim.internal.model;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** Cholesky factors of a dense matrix plus a multiple of the identity, by EJML. */
public final class DenseCholesky implements ShiftedSystem {
    private final DenseHessian matrix;
    private final Runnable beforeFactoring;
    private final DMatrixRMaj lower;
    private final double norm;

    /** {@code beforeFactoring} may end the run, since a large factorization takes long. */
    public DenseCholesky(DenseHessian matrix, Runnable beforeFactoring) {
        this.matrix = matrix;
        this.beforeFactoring = beforeFactoring;
        lower = new DMatrixRMaj(matrix.size(), matrix.size());
        norm = matrix.norm();
    }

    @Override
    public boolean factor(double shift) {
        beforeFactoring.run();
        matrix.copyTo(lower.data);
        for (int i = 0; i < lower.numRows; i++) {
            lower.add(i, i, shift);
        }
        return Double.isFinite(norm + shift) && new CholeskyDecompositionInner_DDRM(true).decompose(lower);
    }

    /**
     * Factors with the first shift that succeeds of 0, {@code least}, 4 · {@code least} and so on, and returns it.
     * Returns NaN if the matrix is zero or not finite.
     */
    public double factorShifted(double least) {
        if (!(norm > 0 && Double.isFinite(norm))) {
            return Double.NaN;
        }
        if (smallestDiagonal() > 0 && factor(0)) {
            return 0;
        }
        double shift = Math.max(Math.max(least, Double.MIN_NORMAL), -2 * smallestDiagonal());
        while (!factor(shift)) {
            shift *= 4;
            if (!Double.isFinite(shift)) {
                return Double.NaN;
            }
        }
        return shift;
    }

    @Override
    public void solve(double[] v) {
        TriangularSolver_DDRM.solveL(lower.data, v, v.length);
        TriangularSolver_DDRM.solveTranL(lower.data, v, v.length);
    }

    @Override
    public double norm() {
        return norm;
    }

    @Override
    public double smallestDiagonal() {
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < matrix.size(); i++) {
            smallest = Math.min(smallest, matrix.get(i, i));
        }
        return smallest;
    }
}
