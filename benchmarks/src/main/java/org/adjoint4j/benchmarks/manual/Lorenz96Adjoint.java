package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;
import org.adjoint4j.benchmarks.workloads.Data;

/**
 * Each stage writes the next one's input into an array of its own, which is the whole tape: nothing is copied or
 * restored. A stage is one loop with its stencil in registers, and its adjoint gathers and so writes each entry once.
 */
final class Lorenz96Adjoint implements ManualAdjoint {
    private static final int STAGES = 4;
    /** Sites stand at HALO and after, between copies of those that wrap around. */
    private static final int HALO = 2;

    private final int n;
    private final double forcing;
    private final double h;
    private final int stepsPerObservation;
    private final double[][] observations;
    private final double[][] inputs;
    private final double[] slopes;
    private final double[] stateBar;
    private final double[] inputsBar;
    private final double[] rateBar;
    private final double[] earlierRateBar;

    Lorenz96Adjoint(int n, Data data) {
        this.n = n;
        forcing = data.number("forcing");
        h = data.number("timeStep");
        stepsPerObservation = data.integer("stepsPerObservation");
        observations = data.matrix("observations");
        int width = n + 2 * HALO;
        inputs = new double[STAGES * stepsPerObservation * observations.length + 1][width];
        slopes = new double[width];
        stateBar = new double[width];
        inputsBar = new double[width];
        rateBar = new double[width];
        earlierRateBar = new double[width];
    }

    @Override
    public double valueAndGradient(double[] initial, double[] gradient) {
        System.arraycopy(initial, 0, inputs[0], HALO, n);
        double sum = 0;
        int stage = 0;
        for (double[] observed : observations) {
            for (int step = 0; step < stepsPerObservation; step++, stage += STAGES) {
                step(stage);
            }
            double[] state = inputs[stage];
            for (int i = 0; i < n; i++) {
                double error = state[HALO + i] - observed[i];
                sum += error * error;
            }
        }
        Arrays.fill(stateBar, 0);
        for (int time = observations.length - 1; time >= 0; time--) {
            double[] state = inputs[stage];
            for (int i = 0; i < n; i++) {
                stateBar[HALO + i] += state[HALO + i] - observations[time][i];
            }
            for (int step = 0; step < stepsPerObservation; step++) {
                stage -= STAGES;
                reverseStep(stage);
            }
        }
        System.arraycopy(stateBar, HALO, gradient, 0, n);
        return 0.5 * sum;
    }

    private void step(int first) {
        double[] state = inputs[first];
        Arrays.fill(slopes, 0);
        stage(state, state, 1, h / 2, inputs[first + 1]);
        stage(state, inputs[first + 1], 2, h / 2, inputs[first + 2]);
        stage(state, inputs[first + 2], 2, h, inputs[first + 3]);
        lastStage(state, inputs[first + 3], inputs[first + 4]);
    }

    private void stage(double[] state, double[] u, double weight, double time, double[] next) {
        wrap(u);
        double second = u[0];
        double left = u[1];
        double here = u[2];
        for (int i = HALO; i < HALO + n; i++) {
            double right = u[i + 1];
            double rate = (right - second) * left - here + forcing;
            slopes[i] += weight * rate;
            next[i] = state[i] + time * rate;
            second = left;
            left = here;
            here = right;
        }
    }

    private void lastStage(double[] state, double[] u, double[] next) {
        wrap(u);
        double sixth = h / 6;
        for (int i = HALO; i < HALO + n; i++) {
            next[i] = state[i] + sixth * (slopes[i] + ((u[i + 1] - u[i - 2]) * u[i - 1] - u[i] + forcing));
        }
    }

    private void reverseStep(int first) {
        double sixth = h / 6;
        for (int i = HALO; i < HALO + n; i++) {
            inputsBar[i] = stateBar[i];
            rateBar[i] = sixth * stateBar[i];
        }
        reverseStage(inputs[first + 3], rateBar, h / 3, h, earlierRateBar);
        reverseStage(inputs[first + 2], earlierRateBar, h / 3, h / 2, rateBar);
        reverseStage(inputs[first + 1], rateBar, sixth, h / 2, earlierRateBar);
        reverseFirstStage(inputs[first], earlierRateBar);
    }

    /** Passes {@code bar} back to the stage's input, and from there to the rate of the stage before. */
    private void reverseStage(double[] u, double[] bar, double weight, double time, double[] earlierBar) {
        wrap(bar);
        for (int i = HALO; i < HALO + n; i++) {
            double inputBar = gather(u, bar, i);
            inputsBar[i] += inputBar;
            earlierBar[i] = weight * stateBar[i] + time * inputBar;
        }
    }

    private void reverseFirstStage(double[] u, double[] bar) {
        wrap(bar);
        for (int i = HALO; i < HALO + n; i++) {
            stateBar[i] = inputsBar[i] + gather(u, bar, i);
        }
    }

    private static double gather(double[] u, double[] bar, int i) {
        return (bar[i - 1] * u[i - 2] - bar[i + 2] * u[i + 1]) + (bar[i + 1] * (u[i + 2] - u[i - 1]) - bar[i]);
    }

    private void wrap(double[] u) {
        u[0] = u[n];
        u[1] = u[n + 1];
        u[n + 2] = u[2];
        u[n + 3] = u[3];
    }
}
