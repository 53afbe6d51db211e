package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.internal.model.Lanczos;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Krylov methods that solve a Newton system roughly. They differ in what they do where the Hessian is indefinite. */
final class InnerSolvers {
    /** Iterations allowed past the first negative curvature. Newton's point is then a saddle, and worth little work. */
    private static final int MOST_INDEFINITE = 10;

    /** A direction whose angle with its product has a smaller cosine is too near zero curvature for a step of its own. */
    private static final double FLAT = 1e-8;

    private InnerSolvers() {}

    /** Conjugate gradients, which end at the first curvature that is not positive: Dembo and Steihaug (1983). */
    static void conjugateGradients(NewtonSystem system) {
        int n = system.gradient.length;
        double[] residual = new double[n];
        double[] p = new double[n];
        double[] work = new double[n];
        Vectors.scale(residual, -1, system.gradient);
        system.preconditioning.apply(residual, p);
        double size = Vectors.dot(residual, p);
        for (long k = 0; k < system.mostIterations() && size > 0; k++) {
            system.hessian.times(p, work);
            double curvature = Vectors.dot(p, work);
            if (!(curvature > 0)) {
                system.noteNegativeCurvature(p, curvature);
                if (curvature < 0) {
                    system.addDownhill(size / curvature, p);
                }
                return;
            }
            system.preconditioning.observe(p, work);
            Vectors.add(system.direction, system.direction, size / curvature, p);
            Vectors.add(residual, residual, -size / curvature, work);
            if (system.isSolved(1, residual)) {
                return;
            }
            system.preconditioning.apply(residual, work);
            double nextSize = Vectors.dot(residual, work);
            Vectors.add(p, work, nextSize / size, p);
            size = nextSize;
        }
    }

    /**
     * Planar conjugate gradients, after Fasano (2005). Where the curvature along p vanishes and CG would divide by zero,
     * it solves on the plane of p and Hp instead. Each step enters the direction with the sign that goes downhill.
     */
    static void planar(NewtonSystem system) {
        int n = system.gradient.length;
        double[] residual = new double[n];
        double[] p = new double[n];
        double[] hp = new double[n];
        double[] q = new double[n];
        double[] hq = new double[n];
        // A new vector v is made conjugate to all earlier ones by v -= (lastProduct·v) lastStep.
        double[] lastProduct = new double[n];
        double[] lastStep = new double[n];
        Vectors.scale(residual, -1, system.gradient);
        long limit = system.mostIterations();
        for (long k = 0; k < limit; k++) {
            system.preconditioning.apply(residual, p);
            Vectors.add(p, p, -Vectors.dot(lastProduct, p), lastStep);
            system.hessian.times(p, hp);
            double pp = Vectors.dot(p, hp);
            double rp = Vectors.dot(residual, p);
            if (Math.abs(pp) > FLAT * Vectors.norm(p) * Vectors.norm(hp)) {
                system.preconditioning.observe(p, hp);
                system.noteNegativeCurvature(p, pp);
                system.addDownhill(rp / pp, p);
                Vectors.add(residual, residual, -rp / pp, hp);
                Vectors.copy(hp, lastProduct);
                Vectors.scale(lastStep, 1 / pp, p);
            } else {
                system.preconditioning.apply(hp, q);
                Vectors.add(q, q, -Vectors.dot(lastProduct, q), lastStep);
                Vectors.scale(q, Vectors.norm(p) / Vectors.norm(q), q);
                system.hessian.times(q, hq);
                double pq = Vectors.dot(p, hq);
                double qq = Vectors.dot(q, hq);
                double rq = Vectors.dot(residual, q);
                double determinant = pp * qq - pq * pq;
                double alongP = (qq * rp - pq * rq) / determinant;
                double alongQ = (pp * rq - pq * rp) / determinant;
                if (!Double.isFinite(alongP + alongQ)) {
                    return;
                }
                system.addDownhill(alongP, p);
                system.addDownhill(alongQ, q);
                Vectors.add(residual, residual, -alongP, hp);
                Vectors.add(residual, residual, -alongQ, hq);
                Vectors.copy(hq, lastProduct);
                Vectors.scale(lastStep, pp / determinant, q);
                Vectors.add(lastStep, lastStep, -pq / determinant, p);
            }
            if (system.isSolved(1, residual)) {
                return;
            }
            limit = pp > 0 ? limit : Math.min(limit, k + MOST_INDEFINITE);
        }
    }

    /**
     * The Lanczos process with a modified LDLᵀ factorization of its tridiagonal matrix, after Nash (1984). A pivot that
     * is not safely positive is replaced, so the direction is that of a positive definite model.
     */
    static void lanczos(NewtonSystem system) {
        Lanczos lanczos = new Lanczos(system.hessian, system.preconditioning::apply, system.gradient);
        double[] p = new double[system.gradient.length];
        double[] hp = new double[system.gradient.length];
        double pivot = Double.POSITIVE_INFINITY;
        double rightSide = -lanczos.coupling();
        long limit = system.mostIterations();
        for (long k = 0; k < limit && lanczos.coupling() > 0; k++) {
            double coupling = lanczos.coupling();
            double multiplier = coupling / pivot;
            pivot = lanczos.advance() - multiplier * coupling;
            Vectors.add(p, lanczos.basis(), -multiplier, p);
            Vectors.add(hp, lanczos.product(), -multiplier, hp);
            rightSide *= k == 0 ? 1 : -multiplier;
            if (pivot > FLAT * lanczos.coupling()) {
                system.preconditioning.observe(p, hp);
            } else {
                system.noteNegativeCurvature(p, Vectors.dot(p, hp));
                pivot = Math.max(Math.abs(pivot), lanczos.coupling()); // keeps the next multiplier within 1
                limit = Math.min(limit, k + MOST_INDEFINITE);
            }
            if (!(pivot > 0)) {
                return;
            }
            Vectors.add(system.direction, system.direction, rightSide / pivot, p);
            if (system.isSolved(rightSide / pivot, lanczos.residual())) {
                return;
            }
        }
    }
}
