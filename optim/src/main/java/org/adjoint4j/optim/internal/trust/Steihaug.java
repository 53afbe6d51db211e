package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Conjugate gradients that end on the boundary when they reach it or meet negative curvature: Steihaug (1983). */
public final class Steihaug implements Subproblem {
    private final double tightening;

    /** {@code tightening} multiplies the model's tolerance; a model whose products are cheap can afford a small one. */
    public Steihaug(double tightening) {
        this.tightening = tightening;
    }

    @Override
    public double solve(Model model, double radius, double[] step) {
        Arrays.fill(step, 0);
        double[] residual = new double[step.length];
        Vectors.scale(residual, -1, model.gradient());
        double[] p = residual.clone();
        double[] product = new double[step.length];
        double size = Vectors.dot(residual, residual);
        double value = 0;
        for (long k = 0; k < 2L * step.length + 20 && size > 0; k++) {
            model.hessian().times(p, product);
            double curvature = Vectors.dot(p, product);
            double farthest = Subproblem.toBoundary(step, p, radius);
            boolean inside = curvature > 0 && size / curvature < farthest;
            double t = inside ? size / curvature : farthest;
            Vectors.add(step, step, t, p);
            value += t * (0.5 * t * curvature - size);
            Vectors.add(residual, residual, -t, product);
            double nextSize = Vectors.dot(residual, residual);
            if (!inside || Math.sqrt(nextSize) <= tightening * model.tolerance()) {
                break;
            }
            Vectors.add(p, residual, nextSize / size, p);
            size = nextSize;
        }
        return value;
    }
}
