package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.direction.LimitedMemoryMatrix.Pair;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Two changes to a new pair (s, y) that cost no evaluation.
 *
 * <p>First, y holds the mean curvature over the step, while the next step needs that at its end. The cubic through both
 * values and slopes gives the latter, and y is scaled to match.
 *
 * <p>Second, where f is nearly quadratic, a multiple of the last pair is taken off to make the two conjugate. The update
 * then leaves the last secant equation intact, as it would after an exact line search.
 */
final class Refinement {
    /** The factor by which y may be scaled, either way. Further off, the cubic fits f too poorly to be trusted. */
    private static final double MOST_SCALING = 10;

    /**
     * s·y₋ and y·s₋ are equal on a quadratic, and may differ by this share of √(s·y s₋·y₋). On the benchmark's problems
     * 0.01 to 0.1 do equally well, and 0.5 loses half the gain.
     */
    private static final double MOST_ASYMMETRY = 0.05;

    /** Products of a new pair with itself, the new gradient g, and the matrix's newest pair (s₋, y₋). */
    record Measures(double sy, double sg, double sLastY, double yLastS) {}

    private Refinement() {}

    /** Returns the refined pair of the run's last step. */
    static Pair of(Pair plain, Measures measures, Run run, LimitedMemoryMatrix matrix) {
        double scaling = endCurvature(measures, run);
        Pair scaled = (s, y, from, to) -> {
            plain.write(s, y, from, to);
            Vectors.scale(y, scaling, y, from, to);
        };
        if (!matrix.keepsNewest()) {
            return scaled;
        }
        double curvature = scaling * measures.sy();
        double lastCurvature = matrix.newestCurvature();
        double shareS = measures.sLastY() / lastCurvature;
        double shareY = scaling * measures.yLastS() / lastCurvature;
        boolean symmetric = shareS * shareY > 0
                && Math.abs(shareS - shareY) < MOST_ASYMMETRY * Math.sqrt(curvature / lastCurvature);
        boolean independent = curvature - shareS * shareY * lastCurvature > 1e-4 * curvature;
        if (!(symmetric && independent)) {
            return scaled;
        }
        double[] lastS = matrix.newestS();
        double[] lastY = matrix.newestY();
        return (s, y, from, to) -> {
            scaled.write(s, y, from, to);
            Vectors.add(s, s, -shareS, lastS, from, to);
            Vectors.add(y, y, -shareY, lastY, from, to);
        };
    }

    /** Returns the cubic's curvature at the end of the step, over the mean curvature. */
    private static double endCurvature(Measures measures, Run run) {
        double decrease = run.iterate().previous().f() - run.current().f();
        if (!(decrease > 1e4 * run.iterate().noise() && measures.sy() > 0)) {
            return 1;
        }
        double ratio = 6 * (decrease + measures.sg()) / measures.sy() - 2;
        return Math.max(1 / MOST_SCALING, Math.min(MOST_SCALING, ratio));
    }
}
