package org.adjoint4j.benchmarks.solvers;

import org.adjoint4j.ScalarFunction;

/** Discretised energies, whose condition grows as their grid is refined. Each takes its grid from the length of u. */
final class Energies {
    private Energies() {}

    /** A string that stiffens as it stretches, under an even load. */
    static TestProblem string(int n) {
        return TestProblem.of("string", Energies::string, new double[n]);
    }

    /** A film on two arches across the unit square. */
    static TestProblem surface(int n) {
        return onGrid("surface", Energies::area, n);
    }

    /** Bratu's problem, with λ = 5. */
    static TestProblem combustion(int n) {
        return onGrid("combustion", Energies::combustion, n);
    }

    private static TestProblem onGrid(String name, ScalarFunction f, int n) {
        int side = (int) Math.round(Math.sqrt(n));
        return TestProblem.of(name, f, new double[side * side]);
    }

    private static double string(double[] u) {
        double h = 1.0 / (u.length + 1);
        double energy = 0;
        double left = 0;
        for (int i = 0; i <= u.length; i++) {
            double right = i < u.length ? u[i] : 0;
            double strain = Math.pow((right - left) / h, 2);
            energy += h * (0.5 * strain + 0.25 * strain * strain - 10 * right);
            left = right;
        }
        return energy;
    }

    private static double area(double[] u) {
        int side = (int) Math.sqrt(u.length);
        double h = 1.0 / (side + 1);
        double sum = 0;
        for (int i = 0; i <= side; i++) {
            for (int j = 0; j <= side; j++) {
                double below = height(u, side, i + 1, j, 1);
                double beside = height(u, side, i, j + 1, 1);
                sum += triangle(height(u, side, i, j, 1), below, beside, h)
                        + triangle(height(u, side, i + 1, j + 1, 1), below, beside, h);
            }
        }
        return sum;
    }

    private static double triangle(double corner, double one, double other, double h) {
        return 0.5 * h * Math.sqrt(h * h + Math.pow(one - corner, 2) + Math.pow(other - corner, 2));
    }

    private static double combustion(double[] u) {
        int side = (int) Math.sqrt(u.length);
        double h = 1.0 / (side + 1);
        double sum = 0;
        for (int i = 0; i <= side; i++) {
            for (int j = 0; j <= side; j++) {
                double here = height(u, side, i, j, 0);
                double down = height(u, side, i + 1, j, 0) - here;
                double across = height(u, side, i, j + 1, 0) - here;
                sum += 0.5 * (down * down + across * across) - 5 * h * h * Math.exp(here);
            }
        }
        return sum;
    }

    private static double height(double[] u, int side, int i, int j, double arch) {
        if (i > 0 && j > 0 && i <= side && j <= side) {
            return u[(i - 1) * side + j - 1];
        }
        double along = i / (side + 1.0);
        return arch * along * (1 - along);
    }
}
