package org.adjoint4j.optim.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.optim.internal.matrix.Lanczos;
import org.adjoint4j.optim.internal.matrix.Tridiagonal;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The generalized Lanczos method of Gould, Lucidi, Roma and Toint (1999). It solves the subproblem exactly on a growing
 * Krylov space, where the Hessian is tridiagonal, and so goes on improving the step after it has reached the boundary.
 */
public final class Gltr implements Subproblem {
    private final long mostKeptEntries;

    /** A basis of up to {@code mostKeptEntries} numbers is kept. A larger one is generated twice, at twice the cost. */
    public Gltr(long mostKeptEntries) {
        this.mostKeptEntries = mostKeptEntries;
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        Lanczos lanczos = start(model);
        double norm = lanczos.coupling();
        Tridiagonal matrix = new Tridiagonal();
        MoreSorensen exact = new MoreSorensen(1e-6);
        List<double[]> basis = new ArrayList<>();
        double[] weights = {};
        double value = 0;
        long limit = Lanczos.mostIterations(step.length);
        while (lanczos.coupling() > 0 && matrix.size() < limit) {
            double coupling = lanczos.coupling();
            matrix.append(coupling, lanczos.advance());
            int k = matrix.size();
            if ((long) k * step.length <= mostKeptEntries) {
                basis.add(lanczos.basis().clone());
            }
            if (k - weights.length <= k / 50 && k < limit && lanczos.coupling() > 0) {
                continue; // solving at every size would cost k² in all
            }
            double[] smallGradient = new double[k];
            smallGradient[0] = norm;
            weights = new double[k];
            double before = value;
            value = exact.solve(matrix.system(), smallGradient, radius, weights);
            boolean settled = Vectors.norm(weights) > 0.99 * radius && before - value <= -1e-2 * value;
            if (settled || !(lanczos.coupling() * Math.abs(weights[k - 1]) > model.tolerance())) {
                break;
            }
        }
        expand(model, weights, basis, step);
        return value;
    }

    private static Lanczos start(QuadraticModel model) {
        return new Lanczos(model.hessian(), Vectors::copy, model.gradient());
    }

    private static void expand(QuadraticModel model, double[] weights, List<double[]> basis, double[] step) {
        Arrays.fill(step, 0);
        if (weights.length <= basis.size()) {
            Vectors.addAll(step, weights, basis.toArray(double[][]::new), weights.length, 0, step.length);
            return;
        }
        Lanczos again = start(model);
        for (double weight : weights) {
            again.advance();
            Vectors.add(step, step, weight, again.basis());
        }
    }
}
