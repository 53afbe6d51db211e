package org.adjoint4j.benchmarks.solvers;

import static org.adjoint4j.benchmarks.solvers.TestProblem.table;

import java.util.List;

/**
 * Scalable problems in the manner of the CUTEst collection, and named after their models there. They have not been
 * checked against it, so their counts compare solvers with each other and not with published tables.
 */
final class ClassicProblems {
    private ClassicProblems() {}

    /** Returns the problems at about n variables, for n of at least 30. */
    static List<TestProblem> all(int n) {
        int side = (int) Math.sqrt(n);
        int fours = n / 4 * 4;
        double[] ones = table(n, i -> 1);
        return List.of(
                TestProblem.of("arwhead", ClassicProblems::arwhead, ones),
                TestProblem.of("bdqrtic", ClassicProblems::bdqrtic, ones),
                TestProblem.of("brybnd", ClassicProblems::brybnd, table(n, i -> -1)),
                TestProblem.of("chainwoo", x -> wood(x, 2), table(fours, i -> i < 4 ? (i % 2 == 0 ? -3 : -1) : -2)),
                TestProblem.of("curly10", ClassicProblems::curly10, table(n, i -> 1e-4 * (i + 1) / (n + 1))),
                TestProblem.of("dixmaane", x -> dixonMaany(x, 0, 0.125, 1), table(n / 3 * 3, i -> 2)),
                TestProblem.of("dixmaanh", x -> dixonMaany(x, 0.26, 0.26, 1), table(n / 3 * 3, i -> 2)),
                TestProblem.of("dixmaanj", x -> dixonMaany(x, 0.0625, 0.0625, 2), table(n / 3 * 3, i -> 2)),
                TestProblem.of("dixon3dq", ClassicProblems::dixon3dq, table(n, i -> -1)),
                TestProblem.of("edensch", ClassicProblems::edensch, table(n, i -> 8)),
                TestProblem.of("extrosnb", ClassicProblems::extrosnb, table(n, i -> -1)),
                TestProblem.of("fletchcr", ClassicProblems::rosenbrock, new double[n]),
                TestProblem.of("freuroth", ClassicProblems::freuroth, table(n, i -> i == 0 ? 0.5 : i == 1 ? -2 : 0)),
                TestProblem.of(
                        "genrose", ClassicProblems::genrose, table(n / 2, i -> (i + 1.0) / (Math.floorDiv(n, 2) + 1))),
                TestProblem.of("minsurf", x -> minimalSurface(x, side), new double[side * side]),
                TestProblem.of("noncvxu2", ClassicProblems::noncvxu2, table(n, i -> i + 1)),
                TestProblem.of("nondia", ClassicProblems::nondia, table(n, i -> -1)),
                TestProblem.of("penalty1", ClassicProblems::penalty1, table(n, i -> i + 1)),
                TestProblem.of("power", ClassicProblems::power, ones),
                TestProblem.of("sparsqur", ClassicProblems::sparsqur, table(n, i -> 0.5)),
                TestProblem.of("srosenbr", ClassicProblems::srosenbr, table(fours, i -> i % 2 == 0 ? -1.2 : 1)),
                TestProblem.of("tointgss", ClassicProblems::tointgss, table(n, i -> 3)),
                TestProblem.of("trigon", ClassicProblems::trigonometric, table(n, i -> 1.0 / n)),
                TestProblem.of(
                        "vardim", ClassicProblems::vardim, table(n / 5, i -> 1 - (i + 1.0) / Math.floorDiv(n, 5))),
                TestProblem.of("woods", x -> wood(x, 4), table(fours, i -> i % 2 == 0 ? -3 : -1)),
                TestProblem.of("biggsb1", ClassicProblems::dixon3dq, new double[n])
                        .within(0, 0.9),
                TestProblem.of("cvxbqp1", ClassicProblems::cvxbqp1, table(n, i -> 0.5))
                        .within(0.1, 10),
                TestProblem.of("genroseb", ClassicProblems::genrose, table(n, i -> 0.3))
                        .within(0.2, 0.5),
                TestProblem.of("jnlbrng", x -> journalBearing(x, side), new double[side * side])
                        .within(0, Double.POSITIVE_INFINITY),
                TestProblem.of("mccormck", ClassicProblems::mccormck, new double[n])
                        .within(-1.5, 3),
                TestProblem.of("minsurfo", x -> minimalSurface(x, side), new double[side * side])
                        .within(-0.05, 0.1),
                TestProblem.of("nnls", ClassicProblems::deblurring, new double[n / 5])
                        .within(0, Double.POSITIVE_INFINITY),
                TestProblem.of("nonscomp", ClassicProblems::extrosnb, table(n, i -> 3))
                        .within(1, 100));
    }

    private static double square(double a) {
        return a * a;
    }

    static double arwhead(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length - 1; i++) {
            sum += square(square(x[i]) + square(x[x.length - 1])) - 4 * x[i] + 3;
        }
        return sum;
    }

    static double bdqrtic(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length - 4; i++) {
            double weighted = 5 * square(x[x.length - 1]);
            for (int k = 0; k < 4; k++) {
                weighted += (k + 1) * square(x[i + k]);
            }
            sum += square(3 - 4 * x[i]) + square(weighted);
        }
        return sum;
    }

    static double brybnd(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double residual = x[i] * (2 + 5 * square(x[i])) + 1;
            for (int j = Math.max(0, i - 5); j <= Math.min(x.length - 1, i + 1); j++) {
                residual -= j == i ? 0 : x[j] * (1 + x[j]);
            }
            sum += square(residual);
        }
        return sum;
    }

    static double wood(double[] x, int stride) {
        double sum = 0;
        for (int i = 0; i + 3 < x.length; i += stride) {
            sum += 100 * square(x[i + 1] - square(x[i])) + square(1 - x[i]);
            sum += 90 * square(x[i + 3] - square(x[i + 2])) + square(1 - x[i + 2]);
            sum += 10 * square(x[i + 1] + x[i + 3] - 2) + 0.1 * square(x[i + 1] - x[i + 3]);
        }
        return sum;
    }

    static double curly10(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double q = 0;
            for (int j = i; j <= Math.min(i + 10, x.length - 1); j++) {
                q += x[j];
            }
            sum += q * (q * (q * q - 20) - 0.1);
        }
        return sum;
    }

    static double dixonMaany(double[] x, double near, double far, int power) {
        int third = x.length / 3;
        double sum = 1;
        for (int i = 0; i < x.length; i++) {
            double weight = Math.pow((i + 1.0) / x.length, power);
            sum += weight * square(x[i]);
            sum += i + 1 < x.length ? near * square(x[i] * (x[i + 1] + square(x[i + 1]))) : 0;
            sum += i < 2 * third ? far * square(x[i] * square(x[i + third])) : 0;
            sum += i < third ? far * weight * x[i] * x[i + 2 * third] : 0;
        }
        return sum;
    }

    static double dixon3dq(double[] x) {
        double sum = square(x[0] - 1) + square(x[x.length - 1] - 1);
        for (int i = 1; i < x.length - 1; i++) {
            sum += square(x[i] - x[i + 1]);
        }
        return sum;
    }

    static double edensch(double[] x) {
        double sum = 16;
        for (int i = 0; i < x.length - 1; i++) {
            sum += square(square(x[i] - 2)) + square((x[i] - 2) * x[i + 1]) + square(x[i + 1] + 1);
        }
        return sum;
    }

    static double extrosnb(double[] x) {
        double sum = square(x[0] - 1);
        for (int i = 1; i < x.length; i++) {
            sum += 100 * square(x[i] - square(x[i - 1]));
        }
        return sum;
    }

    static double rosenbrock(double[] x) {
        double sum = 0;
        for (int i = 1; i < x.length; i++) {
            sum += 100 * square(x[i] - square(x[i - 1])) + square(x[i - 1] - 1);
        }
        return sum;
    }

    static double genrose(double[] x) {
        double sum = 1;
        for (int i = 1; i < x.length; i++) {
            sum += 100 * square(x[i] - square(x[i - 1])) + square(x[i] - 1);
        }
        return sum;
    }

    static double srosenbr(double[] x) {
        double sum = 0;
        for (int i = 1; i < x.length; i += 2) {
            sum += 100 * square(x[i] - square(x[i - 1])) + square(x[i - 1] - 1);
        }
        return sum;
    }

    static double freuroth(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length - 1; i++) {
            double y = x[i + 1];
            sum += square(x[i] - 13 + ((5 - y) * y - 2) * y) + square(x[i] - 29 + ((1 + y) * y - 14) * y);
        }
        return sum;
    }

    static double noncvxu2(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double v = x[i] + x[(3 * i + 1) % x.length] + x[(7 * i + 4) % x.length];
            sum += v * v + 4 * Math.cos(v);
        }
        return sum;
    }

    static double nondia(double[] x) {
        double sum = square(x[0] - 1);
        for (int i = 0; i < x.length - 1; i++) {
            sum += 100 * square(x[0] - square(x[i]));
        }
        return sum;
    }

    static double penalty1(double[] x) {
        double misfit = 0;
        double length = 0;
        for (double v : x) {
            misfit += square(v - 1);
            length += v * v;
        }
        return 1e-5 * misfit + square(length - 0.25);
    }

    static double power(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (i + 1) * square(x[i]);
        }
        return sum * sum;
    }

    static double sparsqur(double[] x) {
        int[] strides = {1, 2, 3, 5, 7, 11};
        double sum = 0;
        for (int i = 1; i <= x.length; i++) {
            double group = 0;
            for (int stride : strides) {
                group += 0.5 * square(x[(stride * i - 1) % x.length]);
            }
            sum += 0.5 * i * group * group;
        }
        return sum;
    }

    static double tointgss(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length - 2; i++) {
            double last = square(x[i + 2]);
            sum += (10.0 / (x.length - 2) + last) * (2 - Math.exp(-square(x[i] - x[i + 1]) / (0.1 + last)));
        }
        return sum;
    }

    static double trigonometric(double[] x) {
        double common = x.length;
        for (double v : x) {
            common -= Math.cos(v);
        }
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += square(common + (i + 1) * (1 - Math.cos(x[i])) - Math.sin(x[i]));
        }
        return sum;
    }

    static double vardim(double[] x) {
        double sum = 0;
        double weighted = 0;
        for (int i = 0; i < x.length; i++) {
            sum += square(x[i] - 1);
            weighted += (i + 1) * (x[i] - 1);
        }
        return sum + square(weighted) + square(square(weighted));
    }

    static double cvxbqp1(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += 0.5 * (i + 1) * square(x[i] + x[(2 * i + 1) % x.length] + x[(3 * i + 2) % x.length]);
        }
        return sum;
    }

    static double mccormck(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length - 1; i++) {
            sum += -1.5 * x[i] + 2.5 * x[i + 1] + 1 + square(x[i] - x[i + 1]) + Math.sin(x[i] + x[i + 1]);
        }
        return sum;
    }

    /** Least squares that recover a few spikes from their Gaussian blur. */
    static double deblurring(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            double residual = 0.05 * Math.sin(1.0 * i * i);
            for (int j = Math.max(0, i - 8); j <= Math.min(x.length - 1, i + 8); j++) {
                residual += Math.exp(-square(i - j) / 12) * (x[j] - (j % 13 == 5 ? 1 + j % 3 : 0));
            }
            sum += square(residual);
        }
        return sum;
    }

    /** The area of a surface over the unit square, whose edge is a saddle. */
    static double minimalSurface(double[] x, int side) {
        double h = 1.0 / (side + 1);
        double sum = 0;
        for (int row = -1; row < side; row++) {
            for (int column = -1; column < side; column++) {
                double rising = height(x, side, row + 1, column + 1) - height(x, side, row, column);
                double falling = height(x, side, row + 1, column) - height(x, side, row, column + 1);
                sum += h * h * Math.sqrt(1 + (square(rising) + square(falling)) / (2 * h * h));
            }
        }
        return sum;
    }

    private static double height(double[] x, int side, int row, int column) {
        boolean inside = row >= 0 && row < side && column >= 0 && column < side;
        return inside
                ? x[row * side + column]
                : square((row + 1.0) / (side + 1) - 0.5) - square((column + 1.0) / (side + 1) - 0.5);
    }

    /** The pressure in the film of oil between two eccentric cylinders. */
    static double journalBearing(double[] x, int side) {
        double across = 2 * Math.PI / (side + 1);
        double along = 20.0 / (side + 1);
        double sum = 0;
        for (int row = -1; row < side; row++) {
            double angle = (row + 1) * across;
            double stiffness = Math.pow(1 + 0.5 * Math.cos(angle), 3);
            for (int column = -1; column < side; column++) {
                double here = row >= 0 && column >= 0 ? x[row * side + column] : 0;
                double below = row + 1 < side && column >= 0 ? x[(row + 1) * side + column] : 0;
                double beside = row >= 0 && column + 1 < side ? x[row * side + column + 1] : 0;
                double slopes = square((below - here) / across) + square((beside - here) / along);
                sum += across * along * (0.5 * stiffness * slopes - 0.5 * Math.sin(angle) * here);
            }
        }
        return sum;
    }
}
