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
        if (!teaches(state, bfgsError, sr1Error, noise)) {
            return state == UNKNOWN ? USES_BFGS : state;
        }
        // Nocedal and Wright (2006), eqs. (6.19) and (6.24).
        boolean curved = isCurved(sbs, ss, sy, yy);
        double byY = curved ? 1 / Math.abs(sy) : 0;
        double byBs = curved ? 1 / sbs : 0;
        double byR = sr1Weight(sr1Error, rs, ss, noise);
        byte next = choose(bfgsError, sr1Error);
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

    /** The same without loops, for the commonest rank and a known state. It first multiplies s and y by {@code unit}. */
    byte applyToTwo(byte state, double[] used, double[] spare, int at, double unit, double noise) {
        double s0 = s[0] * unit;
        double s1 = s[1] * unit;
        double y0 = y[0] * unit;
        double y1 = y[1] * unit;
        double[] bfgs = state == USES_SR1 ? spare : used;
        double[] sr1 = state == USES_SR1 ? used : spare;
        double b0 = bfgs[at] * s0 + bfgs[at + 1] * s1;
        double b1 = bfgs[at + 1] * s0 + bfgs[at + 3] * s1;
        double r0 = y0 - (sr1[at] * s0 + sr1[at + 1] * s1);
        double r1 = y1 - (sr1[at + 1] * s0 + sr1[at + 3] * s1);
        double bfgsError = (y0 - b0) * (y0 - b0) + (y1 - b1) * (y1 - b1);
        double sr1Error = r0 * r0 + r1 * r1;
        if (!teaches(state, bfgsError, sr1Error, noise)) {
            return state;
        }
        double ss = s0 * s0 + s1 * s1;
        double sy = s0 * y0 + s1 * y1;
        double sbs = b0 * s0 + b1 * s1;
        boolean curved = isCurved(sbs, ss, sy, y0 * y0 + y1 * y1);
        if (sy < 0) {
            y0 -= 2 * sy / ss * s0;
            y1 -= 2 * sy / ss * s1;
        }
        double byY = curved ? 1 / Math.abs(sy) : 0;
        double byBs = curved ? 1 / sbs : 0;
        double byR = sr1Weight(sr1Error, r0 * s0 + r1 * s1, ss, noise);
        double first = bfgs[at] + byY * (y0 * y0) - byBs * (b0 * b0);
        double mixed = bfgs[at + 1] + byY * (y0 * y1) - byBs * (b0 * b1);
        double last = bfgs[at + 3] + byY * (y1 * y1) - byBs * (b1 * b1);
        byte next = choose(bfgsError, sr1Error);
        store(
                next == USES_SR1 ? used : spare,
                at,
                sr1[at] + byR * (r0 * r0),
                sr1[at + 1] + byR * (r0 * r1),
                sr1[at + 3] + byR * (r1 * r1));
        store(next == USES_SR1 ? spare : used, at, first, mixed, last);
        return next;
    }

    private static void store(double[] matrix, int at, double first, double mixed, double last) {
        matrix[at] = first;
        matrix[at + 1] = mixed;
        matrix[at + 2] = mixed;
        matrix[at + 3] = last;
    }

    /** The errors here and below are squares. */
    private static boolean teaches(byte state, double bfgsError, double sr1Error, double noise) {
        return bfgsError + sr1Error < Double.POSITIVE_INFINITY
                && (state == USES_SR1 ? sr1Error : bfgsError) > noise * noise;
    }

    private static boolean isCurved(double sbs, double ss, double sy, double yy) {
        return sbs > 0 && sy * sy > 1e-8 * ss * yy;
    }

    /** Skips the update as Nocedal and Wright (2006) do in (6.26). */
    private static double sr1Weight(double error, double rs, double ss, double noise) {
        return error > noise * noise && rs * rs > 1e-12 * error * ss ? 1 / rs : 0;
    }

    private static byte choose(double bfgsError, double sr1Error) {
        return sr1Error < SR1_MARGIN * SR1_MARGIN * bfgsError ? USES_SR1 : USES_BFGS;
    }
}
