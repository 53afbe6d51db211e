package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.matrix.ShiftedSystem;
import org.adjoint4j.optim.internal.matrix.StoredHessian;
import org.adjoint4j.optim.internal.model.WholeHessian;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.NegativeCurvature;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Newton's direction from a Cholesky factorization, with a multiple of the identity added where the Hessian is not
 * positive definite: Nocedal and Wright (2006), algorithm 3.3. The Hessian is balanced first, so that the shift means
 * the same to every variable.
 */
public final class ModifiedNewtonDirection extends Direction {
    private static final double LEAST_SHIFT = 1e-10; // well above the rounding of a diagonal of ±1

    private final WholeHessian source;
    private double lastShift = 1e-3;

    public ModifiedNewtonDirection(Run run, WholeHessian source) {
        super(run);
        informed = true;
        this.source = source;
    }

    @Override
    public Proposal propose(boolean stepped) {
        informed |= stepped;
        if (informed) {
            StoredHessian hessian = source.hessian();
            double[] factors = hessian.balancingFactors();
            ShiftedSystem cholesky = hessian.scaled(factors).system(run.budget()::requireTime);
            double shift = cholesky.factorShifted(Math.max(LEAST_SHIFT, lastShift / 16));
            if (!Double.isNaN(shift)) {
                lastShift = shift > 0 ? shift : lastShift;
                Vectors.scale(direction, -1, run.current().g());
                Vectors.multiply(direction, direction, factors);
                cholesky.solve(direction);
                Vectors.multiply(direction, direction, factors);
                Line line = new Line(run, direction);
                return new Proposal(line, 1, false, shift > 0 ? bend(cholesky, shift, factors, line) : null);
            }
            informed = false;
        }
        return steepestDescent();
    }

    /** Returns a direction of negative curvature that promises about as much as the Newton direction does. */
    private @Nullable NegativeCurvature bend(ShiftedSystem cholesky, double shift, double[] factors, Line line) {
        double[] u = new double[factors.length];
        double curvature = cholesky.softestDirection(u, 10) - shift;
        if (!(curvature < -source.accuracy())) {
            return null;
        }
        Vectors.multiply(u, u, factors);
        double length = Math.sqrt(-line.slope() / shift);
        Vectors.scale(u, Vectors.dot(run.current().g(), u) > 0 ? -length : length, u);
        return new NegativeCurvature(u, curvature * length * length);
    }
}
