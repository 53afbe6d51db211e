package org.adjoint4j.optim.internal.trust;

import org.adjoint4j.optim.internal.matrix.ShiftedSystem;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Powell's path from the Cauchy point to Newton's: Nocedal and Wright (2006), eq. (4.16). Where the Hessian is not
 * positive definite the path leads to the Newton point of a shifted one, and the Cauchy point is kept if it is lower.
 */
public final class Dogleg implements Subproblem {

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        double[] g = model.gradient();
        double norm = Vectors.norm(g);
        double[] product = new double[g.length];
        Vectors.scale(step, -1 / norm, g);
        model.hessian().times(step, product);
        double curvature = Vectors.dot(step, product);
        double length = curvature > 0 ? Math.min(radius, norm / curvature) : radius;
        Vectors.scale(step, length, step);
        double cauchy = length * (0.5 * length * curvature - norm);
        if (length == radius) {
            return cauchy;
        }
        double[] end = newtonPoint(model);
        if (Vectors.norm(end) > radius) {
            Vectors.add(end, end, -1, step);
            Vectors.add(end, step, Subproblem.toBoundary(step, end, radius), end);
        }
        double value = model.at(end);
        if (!(value < cauchy)) {
            return cauchy;
        }
        Vectors.copy(end, step);
        return value;
    }

    /** Returns −(H + λI)⁻¹g for a λ ≥ 0 that is a few times the least that will do, or zero if H is zero. */
    static double[] newtonPoint(QuadraticModel model) {
        ShiftedSystem cholesky = model.entries().system(model.checkTime());
        double[] point = new double[model.gradient().length];
        if (!Double.isNaN(cholesky.factorShifted(1e-10 * cholesky.norm()))) {
            Vectors.scale(point, -1, model.gradient());
            cholesky.solve(point);
        }
        return point;
    }
}
