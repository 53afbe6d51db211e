package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleBiFunction;
import org.adjoint4j.optim.internal.matrix.Lanczos;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Conjugate gradients that end on the boundary when they reach it or meet negative curvature: Steihaug (1983). */
public final class Steihaug implements Subproblem {
    private final double tightening;

    /** {@code tightening} multiplies the model's tolerance; a model whose products are cheap can afford a small one. */
    public Steihaug(double tightening) {
        this.tightening = tightening;
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        double tolerance = tightening * model.tolerance();
        ToDoubleBiFunction<double[], double[]> toBoundary = (s, p) -> Subproblem.toBoundary(s, p, radius);
        long mostProducts = Lanczos.mostIterations(step.length);
        return descend(model, toBoundary, mostProducts, square -> Math.sqrt(square) <= tolerance, step);
    }

    /**
     * The method in a region of any shape. Overwrites {@code step}, and returns the model's value there.
     *
     * @param toBoundary gives the multiple of a direction, its second argument, at which a step leaves the region
     * @param isSolved judges the square of the residual's norm
     */
    public static double descend(
            QuadraticModel model,
            ToDoubleBiFunction<double[], double[]> toBoundary,
            long mostProducts,
            DoublePredicate isSolved,
            double[] step) {
        Arrays.fill(step, 0);
        double[] residual = new double[step.length];
        Vectors.scale(residual, -1, model.gradient());
        double[] p = residual.clone();
        double[] product = new double[step.length];
        double size = Vectors.dot(residual, residual);
        double value = 0;
        for (long k = 0; k < mostProducts && size > 0; k++) {
            model.hessian().times(p, product);
            double curvature = Vectors.dot(p, product);
            double farthest = toBoundary.applyAsDouble(step, p);
            boolean inside = curvature > 0 && size / curvature < farthest;
            double t = inside ? size / curvature : farthest;
            Vectors.add(step, step, t, p);
            value += t * (0.5 * t * curvature - size);
            Vectors.add(residual, residual, -t, product);
            double nextSize = Vectors.dot(residual, residual);
            if (!inside || isSolved.test(nextSize)) {
                break;
            }
            Vectors.add(p, residual, nextSize / size, p);
            size = nextSize;
        }
        return value;
    }
}
