package org.adjoint4j.optim.internal.partitioned;

import java.util.Arrays;
import org.adjoint4j.optim.internal.partitioned.PartitionedHessian.Face;
import org.adjoint4j.optim.internal.trust.QuadraticModel;
import org.adjoint4j.optim.internal.trust.Subproblem;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Truncated conjugate gradients on the partitioned model, preconditioned by the factors of B + λI. The shift λ makes
 * that matrix definite and its step about as long as the radius, so with fresh and complete factors the first direction
 * is nearly the step of Moré and Sorensen. Costly factors are kept until the steps that they add have cost as much.
 */
final class PreconditionedSubproblem implements Subproblem {
    /** Keeps the time of an iteration in proportion to n, however poor the preconditioner. */
    private static final int MOST_STEPS = 200;

    private static final int MOST_FACTORIZATIONS = 60; // only a matrix that is not finite needs them all

    /** Factors that cost fewer steps than this are always made afresh, since old ones would soon lose as many. */
    private static final double CHEAP = 3;

    /** The model is only a quasi-Newton one, and gains little from a step whose relative error is below these. */
    private static final double LOOSEST = 0.1;

    private static final double TIGHTEST = 0.01;

    private final double[] r;
    private final double[] z;
    private final double[] p;
    private final double[] product;
    private double shift;

    PreconditionedSubproblem(int size) {
        r = new double[size];
        z = new double[size];
        p = new double[size];
        product = new double[size];
    }

    /** The model has been measured before the first step, and deserves more trust than a bare gradient. */
    @Override
    public double firstRadius(double euclidean) {
        return 10 * euclidean;
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        Face face = (Face) model.hessian();
        Arrays.fill(step, 0);
        Vectors.scale(r, -1, model.gradient());
        double norm = Vectors.norm(r);
        boolean fresh = face.price() < CHEAP || face.stepsLost() >= face.price();
        if (!fresh) {
            face.precondition(r, z);
        } else if (!refactor(model, face, radius)) {
            return 0;
        }
        double accuracy = Math.max(TIGHTEST, Math.min(LOOSEST, model.tolerance() / norm));
        accuracy /= face.hasCompleteFactors() ? 1 : 5; // the test below is too hopeful for the others
        double size = Vectors.dot(r, z);
        double value = 0;
        Vectors.copy(z, p);
        boolean inside = true;
        int k = 0;
        for (; k < MOST_STEPS && size > 0; k++) {
            model.checkTime().run();
            face.times(p, product);
            double curvature = Vectors.dot(p, product);
            double farthest = Subproblem.toBoundary(step, p, radius);
            inside = curvature > 0 && size / curvature < farthest;
            double t = inside ? size / curvature : farthest;
            Vectors.add(step, step, t, p);
            value += t * (0.5 * t * curvature - size);
            Vectors.add(r, r, -t, product);
            if (!inside || Vectors.norm(r) <= 1e-3 * accuracy * norm) {
                break;
            }
            boolean restart = !fresh && face.stepsLost() >= 1.5 * face.price();
            fresh |= restart;
            if (!restart) {
                face.precondition(r, z);
            } else if (!refactor(model, face, radius)) {
                break;
            }
            // With good factors r·z is twice the decrease that is still to be had.
            double nextSize = Vectors.dot(r, z);
            if (nextSize <= accuracy * accuracy * -2 * value) {
                break;
            }
            Vectors.add(p, z, restart ? 0 : nextSize / size, p);
            size = nextSize;
        }
        face.took(k, k < MOST_STEPS);
        shift *= inside ? 1e-3 : 1;
        return value;
    }

    /** Chooses the shift, and leaves the preconditioned residual in z. Returns false if the matrix is not finite. */
    private boolean refactor(QuadraticModel model, Face face, double radius) {
        double pull = Vectors.norm(r) / radius; // with this much more shift, no step reaches the radius
        double raise = Math.max(shift, 0.01 * pull);
        shift = shift < 1e-3 * pull ? 0 : shift / 4;
        int refinements = face.price() < CHEAP ? 3 : 1;
        for (int count = 0; count < MOST_FACTORIZATIONS; count++) {
            model.checkTime().run();
            if (!face.factor(shift)) {
                shift = Math.max((count < 8 ? 3 : 100) * shift, raise);
                continue;
            }
            face.precondition(r, z);
            double length = Vectors.norm(z);
            if (length <= 1.5 * radius || (refinements-- <= 0 && Double.isFinite(length))) {
                return true;
            }
            // Newton's method on 1 / length: Nocedal and Wright (2006), eq. (4.44).
            Vectors.scale(p, 1 / length, z);
            face.precondition(p, product);
            double more = (length / radius - 1) / Vectors.dot(p, product);
            shift += more > 0 && more < pull ? more : pull;
        }
        return false;
    }
}
