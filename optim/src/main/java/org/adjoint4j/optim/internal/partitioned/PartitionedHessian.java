package org.adjoint4j.optim.internal.partitioned;

import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.HeapLimit;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.sparse.Factors;
import org.adjoint4j.optim.internal.sparse.IncompleteCholesky;
import org.adjoint4j.optim.internal.sparse.SparseCholesky;
import org.adjoint4j.optim.internal.sparse.SymbolicFactorization;
import org.jspecify.annotations.Nullable;

/**
 * The sum of the elements' matrices with its factors. They are complete where the fill is small. Elsewhere they are
 * incomplete, which is faster for a Laplacian, until conjugate gradients take so long that complete ones would pay.
 */
final class PartitionedHessian {
    /** The fill is small if a factorization costs fewer products than this, as on a grid of up to 36 by 36. */
    private static final double SMALL_FILL = 40;

    private static final int MANY_STEPS = 50; // fewer would not repay the search for an order

    private final Assembly assembly;
    private final Work work;
    private final HeapLimit heap;
    private Factors factors;
    private double refusedWork;
    private double unfinishedSteps;
    private double[] adjusted = {};

    /** The steps of conjugate gradients that fresh factors might have saved. It is infinite while there are none. */
    private double stepsLost = Double.POSITIVE_INFINITY;

    PartitionedHessian(ElementMatrices matrices, Work work, HeapLimit heap) {
        this.work = work;
        this.heap = heap;
        assembly = new Assembly(matrices, heap);
        refusedWork = SMALL_FILL * assembly.values.length;
        SymbolicFactorization symbolic = SymbolicFactorization.of(assembly.pattern, refusedWork, heap);
        factors = symbolic != null ? new SparseCholesky(symbolic) : new IncompleteCholesky(assembly.pattern);
        work.add(20 * assembly.assemblyWork());
    }

    /** The matrix on the free variables, or on all if they are not given. All faces share one set of factors. */
    final class Face implements Hessian {
        private final boolean @Nullable [] free;

        Face(boolean @Nullable [] free) {
            this.free = free;
        }

        @Override
        public void times(double[] v, double[] product) {
            work.add(assembly.productWork() + 4.0 * v.length);
            assembly.times(v, product);
            zeroFixed(product);
        }

        @Override
        public Face restrictedTo(boolean[] others) {
            return new Face(others);
        }

        /** Factors the matrix plus a shift, and returns whether that is positive definite, as far as can be told. */
        boolean factor(double shift) {
            work.add(factors.factorWork());
            boolean definite =
                    factors.factor(free == null && assembly.isComplete() ? assembly.values : adjust(), shift);
            stepsLost = definite ? 0 : Double.POSITIVE_INFINITY;
            return definite;
        }

        /** Sets z to about the inverse times r, by the latest factors, which may be of an earlier matrix or face. */
        void precondition(double[] r, double[] z) {
            work.add(factors.solveWork() + 4.0 * r.length);
            stepsLost++;
            System.arraycopy(r, 0, z, 0, r.length);
            factors.solve(z);
            zeroFixed(z);
        }

        /** Returns the cost of factoring, in steps of conjugate gradients. */
        double price() {
            return factors.factorWork() / stepWork();
        }

        boolean hasCompleteFactors() {
            return factors instanceof SparseCholesky;
        }

        /** Tells how many steps a solution took, and whether they were enough. */
        void took(int steps, boolean enough) {
            unfinishedSteps += enough ? 0 : steps;
            double affordable = Math.max(steps, unfinishedSteps / 2) * stepWork();
            if (steps >= MANY_STEPS && affordable > 2 * refusedWork && !hasCompleteFactors()) {
                refusedWork = affordable;
                SymbolicFactorization symbolic = SymbolicFactorization.of(assembly.pattern, affordable, heap);
                work.add(100.0 * assembly.values.length);
                if (symbolic != null) {
                    factors = new SparseCholesky(symbolic);
                    stepsLost = Double.POSITIVE_INFINITY;
                }
            }
        }

        double stepsLost() {
            return stepsLost;
        }

        private void zeroFixed(double[] v) {
            for (int i = 0; free != null && i < v.length; i++) {
                v[i] = free[i] ? v[i] : 0;
            }
        }

        /** A fixed variable keeps a diagonal entry of its own size, which serves if a later face frees it. */
        private double[] adjust() {
            if (adjusted.length != assembly.values.length) {
                adjusted = new double[assembly.values.length];
            }
            System.arraycopy(assembly.values, 0, adjusted, 0, adjusted.length);
            assembly.addWideDiagonal(adjusted);
            Pattern pattern = assembly.pattern;
            for (int row = 0; free != null && row < free.length; row++) {
                for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
                    if (!free[row] || !free[pattern.columns[k]]) {
                        double size = adjusted[k] == 0 ? Double.MAX_VALUE / 4 : Math.abs(adjusted[k]);
                        adjusted[k] = pattern.columns[k] == row ? size : 0;
                    }
                }
            }
            return adjusted;
        }
    }

    private double stepWork() {
        return factors.solveWork() + assembly.productWork() + 4.0 * assembly.pattern.size();
    }

    void assemble() {
        work.add(assembly.assemblyWork());
        assembly.assemble();
    }
}
