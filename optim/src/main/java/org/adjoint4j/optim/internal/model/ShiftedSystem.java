package org.adjoint4j.optim.internal.model;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Solves with H + λI, for a symmetric H that can be factored. */
public interface ShiftedSystem {
    /** Factors H + shift · I, and returns whether it is positive definite. */
    boolean factor(double shift);

    /** Overwrites {@code v} with its solution by the latest factorization, which must have succeeded. */
    void solve(double[] v);

    /** Returns a number that no eigenvalue of H exceeds in size. */
    double norm();

    double smallestDiagonal();

    /**
     * Factors with the first shift that succeeds of 0, {@code least}, 4 · {@code least} and so on, and returns it.
     * Returns NaN if the matrix is zero or not finite.
     */
    default double factorShifted(double least) {
        if (!(norm() > 0 && Double.isFinite(norm()))) {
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

    /**
     * Sets {@code z} to a unit vector near the eigenvector of the smallest eigenvalue, by inverse iteration with the
     * latest factorization. Returns z·(H + λI)z.
     */
    default double softestDirection(double[] z, int iterations) {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(z, i -> random.nextDouble(-1, 1));
        double[] before = new double[z.length];
        double quotient = Double.NaN;
        for (int k = 0; k < iterations; k++) {
            Vectors.copy(z, before);
            solve(z);
            double length = Vectors.norm(z);
            Vectors.scale(z, 1 / length, z);
            quotient = Vectors.dot(z, before) / length;
        }
        return quotient;
    }
}
