package org.adjoint4j.optim.internal.newton;

import java.util.Arrays;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.matrix.Lanczos;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.NegativeCurvature;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The system Hd = −g of one outer iteration, and three Krylov methods that solve it roughly. They differ in what they do
 * where the Hessian is indefinite.
 */
public final class NewtonSystem {
    /** Iterations allowed past the first negative curvature. Newton's point is then a saddle, and worth little work. */
    private static final int MOST_INDEFINITE = 10;

    /** A direction whose angle with its product has a smaller cosine is too near zero curvature for a step of its own. */
    private static final double FLAT = 1e-8;

    private final double[] gradient;
    private final Hessian hessian;
    private final Preconditioning preconditioning;

    /** The answer: zero at first, and never uphill. */
    private final double[] direction;

    private final double tolerance;
    private final double entryTolerance;
    private @Nullable NegativeCurvature bend;

    /** The system is solved when the residual has a norm within one tolerance, or all entries within the other. */
    NewtonSystem(
            double[] gradient,
            Hessian hessian,
            Preconditioning preconditioning,
            double tolerance,
            double entryTolerance,
            double[] direction) {
        this.gradient = gradient;
        this.hessian = hessian;
        this.preconditioning = preconditioning;
        this.tolerance = tolerance;
        this.entryTolerance = entryTolerance;
        this.direction = direction;
        Arrays.fill(direction, 0);
    }

    /** Conjugate gradients, which end at the first curvature that is not positive: Dembo and Steihaug (1983). */
    public void conjugateGradients() {
        int n = gradient.length;
        double[] residual = new double[n];
        double[] p = new double[n];
        double[] work = new double[n];
        Vectors.scale(residual, -1, gradient);
        preconditioning.times(residual, p);
        double size = Vectors.dot(residual, p);
        for (long k = 0; k < Lanczos.mostIterations(gradient.length) && size > 0; k++) {
            hessian.times(p, work);
            double curvature = Vectors.dot(p, work);
            if (!(curvature > 0)) {
                noteNegativeCurvature(p, curvature);
                if (curvature < 0) {
                    addDownhill(size / curvature, p);
                }
                return;
            }
            preconditioning.observe(p, work);
            Vectors.add(direction, direction, size / curvature, p);
            Vectors.add(residual, residual, -size / curvature, work);
            if (isSolved(1, residual)) {
                return;
            }
            preconditioning.times(residual, work);
            double nextSize = Vectors.dot(residual, work);
            Vectors.add(p, work, nextSize / size, p);
            size = nextSize;
        }
    }

    /**
     * Planar conjugate gradients, after Fasano (2005). Where the curvature along p vanishes and CG would divide by zero,
     * it solves on the plane of p and Hp instead. Each step enters the direction with the sign that goes downhill.
     */
    public void planar() {
        int n = gradient.length;
        double[] residual = new double[n];
        double[] p = new double[n];
        double[] hp = new double[n];
        double[] q = new double[n];
        double[] hq = new double[n];
        // A new vector v is made conjugate to all earlier ones by v -= (lastProduct·v) lastStep.
        double[] lastProduct = new double[n];
        double[] lastStep = new double[n];
        Vectors.scale(residual, -1, gradient);
        long limit = Lanczos.mostIterations(gradient.length);
        for (long k = 0; k < limit; k++) {
            preconditioning.times(residual, p);
            Vectors.add(p, p, -Vectors.dot(lastProduct, p), lastStep);
            hessian.times(p, hp);
            double pp = Vectors.dot(p, hp);
            double rp = Vectors.dot(residual, p);
            if (Math.abs(pp) > FLAT * Vectors.norm(p) * Vectors.norm(hp)) {
                preconditioning.observe(p, hp);
                noteNegativeCurvature(p, pp);
                addDownhill(rp / pp, p);
                Vectors.add(residual, residual, -rp / pp, hp);
                Vectors.copy(hp, lastProduct);
                Vectors.scale(lastStep, 1 / pp, p);
            } else {
                preconditioning.times(hp, q);
                Vectors.add(q, q, -Vectors.dot(lastProduct, q), lastStep);
                Vectors.scale(q, Vectors.norm(p) / Vectors.norm(q), q);
                hessian.times(q, hq);
                double pq = Vectors.dot(p, hq);
                double qq = Vectors.dot(q, hq);
                double rq = Vectors.dot(residual, q);
                double determinant = pp * qq - pq * pq;
                double alongP = (qq * rp - pq * rq) / determinant;
                double alongQ = (pp * rq - pq * rp) / determinant;
                if (!Double.isFinite(alongP + alongQ)) {
                    return;
                }
                addDownhill(alongP, p);
                addDownhill(alongQ, q);
                Vectors.add(residual, residual, -alongP, hp);
                Vectors.add(residual, residual, -alongQ, hq);
                Vectors.copy(hq, lastProduct);
                Vectors.scale(lastStep, pp / determinant, q);
                Vectors.add(lastStep, lastStep, -pq / determinant, p);
            }
            if (isSolved(1, residual)) {
                return;
            }
            limit = pp > 0 ? limit : Math.min(limit, k + MOST_INDEFINITE);
        }
    }

    /**
     * The Lanczos process with a modified LDLᵀ factorization of its tridiagonal matrix, after Nash (1984). A pivot that
     * is not safely positive is replaced, so the direction is that of a positive definite model.
     */
    public void lanczos() {
        Lanczos lanczos = new Lanczos(hessian, preconditioning, gradient);
        double[] p = new double[gradient.length];
        double[] hp = new double[gradient.length];
        double pivot = Double.POSITIVE_INFINITY;
        double rightSide = -lanczos.coupling();
        long limit = Lanczos.mostIterations(gradient.length);
        for (long k = 0; k < limit && lanczos.coupling() > 0; k++) {
            double coupling = lanczos.coupling();
            double multiplier = coupling / pivot;
            pivot = lanczos.advance() - multiplier * coupling;
            Vectors.add(p, lanczos.basis(), -multiplier, p);
            Vectors.add(hp, lanczos.product(), -multiplier, hp);
            rightSide *= k == 0 ? 1 : -multiplier;
            if (pivot > FLAT * lanczos.coupling()) {
                preconditioning.observe(p, hp);
            } else {
                noteNegativeCurvature(p, Vectors.dot(p, hp));
                pivot = Math.max(Math.abs(pivot), lanczos.coupling()); // keeps the next multiplier within 1
                limit = Math.min(limit, k + MOST_INDEFINITE);
            }
            if (!(pivot > 0)) {
                return;
            }
            Vectors.add(direction, direction, rightSide / pivot, p);
            if (isSolved(rightSide / pivot, lanczos.residual())) {
                return;
            }
        }
    }

    /** Returns whether this multiple of the vector is a small enough residual. */
    private boolean isSolved(double multiple, double[] residual) {
        double size = Math.abs(multiple);
        return !(size * Vectors.norm(residual) > tolerance)
                || (entryTolerance > 0 && size * Vectors.maxAbs(residual) <= entryTolerance);
    }

    /** Adds a multiple of p to the direction, with the sign that makes it go downhill. */
    private void addDownhill(double multiple, double[] p) {
        Vectors.add(direction, direction, -Math.copySign(multiple, Vectors.dot(gradient, p)), p);
    }

    /** Keeps the first direction of negative curvature, at the length of a Newton step on the mirrored curvature. */
    private void noteNegativeCurvature(double[] p, double curvature) {
        double length = Vectors.dot(gradient, p) / curvature;
        if (bend == null && curvature < 0 && length != 0 && Double.isFinite(length)) {
            double[] u = new double[p.length];
            Vectors.scale(u, length, p);
            bend = new NegativeCurvature(u, curvature * length * length);
        }
    }

    /** Returns the line along the answer, to be tried at its full length. */
    Proposal proposal(Run run) {
        return new Proposal(new Line(run, direction), 1, false, bend);
    }
}
