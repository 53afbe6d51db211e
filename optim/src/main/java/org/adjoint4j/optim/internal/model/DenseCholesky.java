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
        return matrix.smallestDiagonal();
    }
}
