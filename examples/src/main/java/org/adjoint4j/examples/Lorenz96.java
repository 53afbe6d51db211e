package org.adjoint4j.examples;

/** The model of Lorenz (1996): a chaotic quantity at sites round a circle of latitude. */
final class Lorenz96 {
    private static final double FORCING = 8;

    private Lorenz96() {}

    /** Advances the first {@code n} ≥ 4 entries of a state in place, by one step of the classical Runge-Kutta method. */
    static void step(double[] state, int n, double time) {
        double[] trial = new double[n];
        double[] k1 = new double[n];
        double[] k2 = new double[n];
        double[] k3 = new double[n];
        double[] k4 = new double[n];
        tendency(state, k1);
        move(state, time / 2, k1, trial);
        tendency(trial, k2);
        move(state, time / 2, k2, trial);
        tendency(trial, k3);
        move(state, time, k3, trial);
        tendency(trial, k4);
        for (int i = 0; i < n; i++) {
            state[i] += time / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
        }
    }

    static void advance(double[] state, int steps, double timeStep) {
        for (int step = 0; step < steps; step++) {
            step(state, state.length, timeStep);
        }
    }

    /** du[i]/dt = (u[i+1] − u[i−2]) u[i−1] − u[i] + F, with indices that wrap around. */
    static void tendency(double[] u, double[] rate) {
        int n = rate.length;
        rate[0] = (u[1] - u[n - 2]) * u[n - 1] - u[0] + FORCING;
        rate[1] = (u[2] - u[n - 1]) * u[0] - u[1] + FORCING;
        for (int i = 2; i < n - 1; i++) {
            rate[i] = (u[i + 1] - u[i - 2]) * u[i - 1] - u[i] + FORCING;
        }
        rate[n - 1] = (u[0] - u[n - 3]) * u[n - 2] - u[n - 1] + FORCING;
    }

    private static void move(double[] from, double time, double[] rate, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] + time * rate[i];
        }
    }
}
