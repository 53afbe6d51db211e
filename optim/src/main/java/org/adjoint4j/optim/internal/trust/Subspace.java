package org.adjoint4j.optim.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The exact solution on the plane of g and (H + λI)⁻¹g, where λ makes the Hessian positive definite: Nocedal and Wright
 * (2006), eqs. (4.17) and (4.18).
 */
public final class Subspace implements Subproblem {

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        double[][] basis = orthonormal(Dogleg.newtonPoint(model), model.gradient());
        DenseHessian small = new DenseHessian(basis.length);
        double[] smallGradient = new double[basis.length];
        for (int j = 0; j < basis.length; j++) {
            model.hessian().times(basis[j], step);
            smallGradient[j] = Vectors.dot(model.gradient(), basis[j]);
            for (int i = 0; i <= j; i++) {
                small.set(i, j, Vectors.dot(basis[i], step));
            }
        }
        double[] weights = new double[basis.length];
        double value = new MoreSorensen(1e-8).solve(small.system(() -> {}), smallGradient, radius, weights);
        Arrays.fill(step, 0);
        Vectors.addAll(step, weights, basis, basis.length, 0, step.length);
        return value;
    }

    /** Gram-Schmidt, which drops a vector that is zero or parallel to the one before. */
    private static double[][] orthonormal(double[]... vectors) {
        List<double[]> basis = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] rest = vector.clone();
            for (double[] unit : basis) {
                Vectors.add(rest, rest, -Vectors.dot(unit, rest), unit);
            }
            double length = Vectors.norm(rest);
            if (length > 1e-8 * Vectors.norm(vector)) {
                Vectors.scale(rest, 1 / length, rest);
                basis.add(rest);
            }
        }
        return basis.toArray(double[][]::new);
    }
}
