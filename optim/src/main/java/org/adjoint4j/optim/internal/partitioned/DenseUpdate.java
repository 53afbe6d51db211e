package org.adjoint4j.optim.internal.partitioned;

/**
 * The update of an element's small matrix. It keeps two: a BFGS matrix, which is positive definite, and an SR1 matrix,
 * which can learn any Hessian. The model uses the first, and the second only while that predicts the change of the
 * gradient far better, as it does for a product of two variables. SR1 at the first sign of negative curvature invents
 * far more of it than there is: on the nonconvex CUTEst problems that took half as many evaluations again.
 */
final class DenseUpdate {
    static final byte UNKNOWN = 0;
    private static final byte USES_BFGS = 1;
    private static final byte USES_SR1 = 2;

    /** How much smaller the error of SR1 must be. From 0.03 to 0.1 the counts hardly change. */
    private static final double SR1_MARGIN = 0.05;

    /** The step, and the change of the gradient over it. */
    final double[] s;

    final double[] y;

    private final double[] bs;
    private final double[] r;

    DenseUpdate(int largestRank) {
        s = new double[largestRank];
        y = new double[largestRank];
        bs = new double[largestRank];
        r = new double[largestRank];
    }

    /**
     * Updates the two matrices that lie at one offset of {@code used} and {@code spare}, and returns the next state. An
     * error below {@code noise} teaches nothing.
     */
    byte apply(byte state, double[] used, double[] spare, int offset, int rank, double noise) {
        double ss = 0;
        double sy = 0;
        double yy = 0;
        for (int i = 0; i < rank; i++) {
            ss += s[i] * s[i];
            sy += s[i] * y[i];
            yy += y[i] * y[i];
        }
        if (state == UNKNOWN) {
            if (!(yy > noise * noise && yy < Double.POSITIVE_INFINITY)) {
                return UNKNOWN;
            }
            for (int i = 0; i < rank; i++) {
                used[offset + i * rank + i] = Math.sqrt(yy / ss);
                spare[offset + i * rank + i] = Math.sqrt(yy / ss);
            }
        }
        double[] bfgs = state == USES_SR1 ? spare : used;
        double[] sr1 = state == USES_SR1 ? used : spare;
        double bfgsError = 0;
        double sr1Error = 0;
        double sbs = 0;
        double rs = 0;
        for (int i = 0, at = offset; i < rank; i++) {
            double byBfgs = 0;
            double bySr1 = 0;
            for (int j = 0; j < rank; j++, at++) {
                byBfgs += bfgs[at] * s[j];
                bySr1 += sr1[at] * s[j];
            }
            bs[i] = byBfgs;
            r[i] = y[i] - bySr1;
            bfgsError += (y[i] - byBfgs) * (y[i] - byBfgs);
            sr1Error += r[i] * r[i];
            sbs += byBfgs * s[i];
            rs += r[i] * s[i];
            // Negative curvature is mirrored, which keeps the length of y and so the size of the steps.
            y[i] -= sy < 0 ? 2 * sy / ss * s[i] : 0;
        }
        if (!(bfgsError + sr1Error < Double.POSITIVE_INFINITY)
                || (state == USES_SR1 ? sr1Error : bfgsError) <= noise * noise) {
            return state == UNKNOWN ? USES_BFGS : state;
        }
        // Nocedal and Wright (2006), eqs. (6.19) and (6.24), with the safeguard (6.26).
        boolean curved = sbs > 0 && sy * sy > 1e-8 * ss * yy;
        double byY = curved ? 1 / Math.abs(sy) : 0;
        double byBs = curved ? 1 / sbs : 0;
        double byR = sr1Error > noise * noise && rs * rs > 1e-12 * sr1Error * ss ? 1 / rs : 0;
        byte next = sr1Error < SR1_MARGIN * SR1_MARGIN * bfgsError ? USES_SR1 : USES_BFGS;
        double[] nextBfgs = next == USES_SR1 ? spare : used;
        double[] nextSr1 = next == USES_SR1 ? used : spare;
        for (int i = 0, at = offset; i < rank; i++) {
            for (int j = 0; j < rank; j++, at++) {
                double entry = bfgs[at] + byY * (y[i] * y[j]) - byBs * (bs[i] * bs[j]);
                nextSr1[at] = sr1[at] + byR * (r[i] * r[j]);
                nextBfgs[at] = entry;
            }
        }
        return next;
    }
}
