package org.adjoint4j.optim.internal.trust;

import java.util.Arrays;
import org.adjoint4j.optim.internal.matrix.ShiftedSystem;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The nearly exact solution s = −(H + λI)⁻¹g of Moré and Sorensen (1983): Newton's method on 1/‖s(λ)‖ = 1/radius,
 * within an interval that holds λ. In the hard case g has no part along the eigenvector of the smallest eigenvalue, so
 * no λ reaches the radius, and that eigenvector makes up the length.
 */
public final class MoreSorensen implements Subproblem {
    /** An accuracy that will do for a step, since the radius is itself only a guess. */
    public static final double ROUGH = 0.05;

    private static final int MOST_FACTORIZATIONS = 60; // a guard: a handful usually do

    private final double accuracy;
    private double shift;

    /** The step's length, or else its value, is right to about the relative {@code accuracy}. */
    public MoreSorensen(double accuracy) {
        this.accuracy = accuracy;
    }

    @Override
    public double solve(QuadraticModel model, double radius, double[] step) {
        ShiftedSystem system = model.entries().system(model.checkTime());
        return solve(system, model.gradient(), radius, step);
    }

    double solve(ShiftedSystem system, double[] g, double radius, double[] step) {
        double pull = Vectors.norm(g) / radius;
        double least = Math.max(0, Math.max(-system.smallestDiagonal(), pull - system.norm()));
        double most = (pull + system.norm()) * 1.001;
        shift = Math.min(Math.max(shift, least), most); // the last problem's λ is usually close
        boolean zeroTried = least > 0;
        double[] s = new double[g.length];
        double[] work = new double[g.length];
        double best = 0;
        Arrays.fill(step, 0);
        for (int count = 0; count < MOST_FACTORIZATIONS && most > 0; count++) {
            zeroTried |= shift == 0;
            double next = Double.NaN;
            if (system.factor(shift)) {
                Vectors.scale(s, -1, g);
                system.solve(s);
                double length = Vectors.norm(s);
                double energy = -Vectors.dot(g, s); // s·(H + λI)s
                double cut = Math.min(1, radius / length);
                best = keepLower(best, step, s, cut, cut * (0.5 * cut * (energy - shift * length * length) - energy));
                if (Math.abs(length - radius) <= accuracy * radius || (shift == 0 && length < radius)) {
                    break;
                }
                Vectors.scale(work, 1 / length, s);
                system.solve(work);
                next = shift + (length - radius) / radius * length / Vectors.dot(work, s);
                if (length < radius) {
                    most = shift;
                    double softness = system.softestDirection(work, 3);
                    least = Math.max(least, shift - softness);
                    Vectors.scale(work, Vectors.dot(s, work) < 0 ? -1 : 1, work);
                    double t = Subproblem.toBoundary(s, work, radius);
                    Vectors.add(s, s, t, work);
                    // No step within the radius has a value below −bound / 2: their lemma 3.4.
                    double bound = energy + shift * radius * radius;
                    best = keepLower(best, step, s, 1, 0.5 * (t * t * softness - bound));
                    if (t * t * softness <= accuracy * bound && (zeroTried || least > 0)) {
                        break;
                    }
                } else {
                    least = shift;
                }
            } else {
                least = Math.max(least, shift);
            }
            if (next > least && next < most) {
                shift = next;
            } else if (!zeroTried && least == 0) {
                shift = 0;
            } else {
                shift = Math.max(Math.sqrt(least) * Math.sqrt(most), least + 1e-3 * (most - least));
            }
            if (most - least <= 1e-15 * most) {
                break;
            }
        }
        return best;
    }

    private static double keepLower(double best, double[] step, double[] candidate, double multiple, double value) {
        if (value < best && Double.isFinite(value)) {
            Vectors.scale(step, multiple, candidate);
            return value;
        }
        return best;
    }
}
