package org.adjoint4j.benchmarks.workloads;

/** The misfit of a trajectory of the Lorenz (1996) model to observations, as a function of its initial state. */
final class Lorenz96 {
    private static final double FORCING = 8;
    private static final double TIME_STEP = 0.01;
    private static final int STEPS_PER_OBSERVATION = 10;

    private final double[][] observations;

    Lorenz96(double[][] observations) {
        this.observations = observations;
    }

    static Problem problem(int n, int steps) {
        Samples samples = new Samples(11);
        Lorenz96 model = new Lorenz96(samples.normalRows(steps / STEPS_PER_OBSERVATION, n, 4));
        Data data = Data.NONE
                .with("observations", model.observations)
                .with("forcing", FORCING)
                .with("timeStep", TIME_STEP)
                .with("stepsPerObservation", STEPS_PER_OBSERVATION);
        return new Problem(model::misfit, samples.uniform(n, -4, 8), data);
    }

    double misfit(double[] initial) {
        int n = initial.length;
        double[] state = initial.clone();
        double[] trial = new double[n];
        double[] k1 = new double[n];
        double[] k2 = new double[n];
        double[] k3 = new double[n];
        double[] k4 = new double[n];
        double sum = 0;
        for (double[] observed : observations) {
            for (int step = 0; step < STEPS_PER_OBSERVATION; step++) {
                tendency(state, k1);
                move(state, TIME_STEP / 2, k1, trial);
                tendency(trial, k2);
                move(state, TIME_STEP / 2, k2, trial);
                tendency(trial, k3);
                move(state, TIME_STEP, k3, trial);
                tendency(trial, k4);
                for (int i = 0; i < n; i++) {
                    state[i] += TIME_STEP / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
                }
            }
            for (int i = 0; i < n; i++) {
                double error = state[i] - observed[i];
                sum += error * error;
            }
        }
        return 0.5 * sum;
    }

    /** The three sites that wrap around stand apart, since a remainder in the loop would cost more than the model. */
    private static void tendency(double[] u, double[] rate) {
        int n = u.length;
        rate[0] = (u[1] - u[n - 2]) * u[n - 1] - u[0] + FORCING;
        rate[1] = (u[2] - u[n - 1]) * u[0] - u[1] + FORCING;
        for (int i = 2; i < n - 1; i++) {
            rate[i] = (u[i + 1] - u[i - 2]) * u[i - 1] - u[i] + FORCING;
        }
        rate[n - 1] = (u[0] - u[n - 3]) * u[n - 2] - u[n - 1] + FORCING;
    }

    private static void move(double[] from, double time, double[] rate, double[] to) {
        for (int i = 0; i < from.length; i++) {
            to[i] = from[i] + time * rate[i];
        }
    }
}
