package org.adjoint4j.optim.internal.matrix;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Solves with H + λI, for a symmetric H that can be factored.
 *
 * @param norm a number that no eigenvalue of H exceeds in size
 */
public record ShiftedSystem(
        double norm, double smallestDiagonal, DoublePredicate factoring, Consumer<double[]> solving) {
    /** Factors H + shift · I, and returns whether it is positive definite. */
    public boolean factor(double shift) {
        return Double.isFinite(norm + shift) && factoring.test(shift);
    }

    /** Overwrites {@code v} with its solution by the latest factorization, which must have succeeded. */
    public void solve(double[] v) {
        solving.accept(v);
    }

    /**
     * Factors with the first shift that succeeds of 0, {@code least}, 4 · {@code least} and so on, and returns it.
     * Returns NaN if the matrix is zero or not finite.
     */
    public double factorShifted(double least) {
        if (!(norm > 0 && Double.isFinite(norm))) {
            return Double.NaN;
        }
        if (smallestDiagonal > 0 && factor(0)) {
            return 0;
        }
        double shift = Math.max(Math.max(least, Double.MIN_NORMAL), -2 * smallestDiagonal);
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
    public double softestDirection(double[] z, int iterations) {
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
