package org.adjoint4j.examples;

import java.util.Arrays;
import java.util.Random;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.Differentiable;

/**
 * Variational data assimilation (4D-Var) as a twin experiment: a hidden run of the model yields noisy observations of
 * every second site, and the initial state that explains them best is sought.
 */
final class Assimilation {
    static final double OBSERVATION_ERROR = 0.2;
    private static final double TIME_BETWEEN_OBSERVATIONS = 0.05;
    private static final double FIRST_GUESS_ERROR = 1;
    private static final int SPIN_UP_STEPS = 400;
    private static final double SPIN_UP_TIME_STEP = 0.025;

    private final int stepsPerObservation;
    private final double timeStep;
    private final double[] truth;
    private final double[] firstGuess;
    private final double[][] observations;

    Assimilation(int sites, int times, int stepsPerObservation, long seed) {
        this.stepsPerObservation = stepsPerObservation;
        timeStep = TIME_BETWEEN_OBSERVATIONS / stepsPerObservation;
        Random random = new Random(seed);
        truth = random.doubles(sites, 0, 8).toArray();
        Lorenz96.advance(truth, SPIN_UP_STEPS, SPIN_UP_TIME_STEP);
        firstGuess = new double[sites];
        for (int i = 0; i < sites; i++) {
            firstGuess[i] = truth[i] + FIRST_GUESS_ERROR * random.nextGaussian();
        }
        observations = new double[times][sites / 2];
        double[] state = truth.clone();
        for (double[] observed : observations) {
            Lorenz96.advance(state, stepsPerObservation, timeStep);
            for (int i = 0; i < observed.length; i++) {
                observed[i] = state[2 * i] + OBSERVATION_ERROR * random.nextGaussian();
            }
        }
    }

    /**
     * Returns half the sum of squared departures, each in its own error, from the first guess and from the first
     * {@code times} observations.
     */
    @Differentiable
    double cost(double[] initial, int times) {
        double[] state = Arrays.copyOf(initial, initial.length + 1);
        for (int index = 0; index < times * stepsPerObservation; index++) {
            step(index, state);
        }
        return (departureFromGuess(initial) + state[initial.length]) / 2;
    }

    /** Returns the same cost, by a loop whose derivative keeps a few states and not every step. */
    @Differentiable
    double checkpointedCost(double[] initial, int times, int snapshots) {
        double[] state = Arrays.copyOf(initial, initial.length + 1);
        Checkpoint.loop(times * stepsPerObservation, snapshots, state, this::step);
        return (departureFromGuess(initial) + state[initial.length]) / 2;
    }

    /** A checkpointed step may write only its state, so the sum of departures is carried there, after the sites. */
    private void step(int index, double[] state) {
        int sites = state.length - 1;
        Lorenz96.step(state, sites, timeStep);
        if ((index + 1) % stepsPerObservation == 0) {
            state[sites] += departure(state, observations[index / stepsPerObservation]);
        }
    }

    private static double departure(double[] state, double[] observed) {
        double sum = 0;
        for (int i = 0; i < observed.length; i++) {
            sum += Math.pow((state[2 * i] - observed[i]) / OBSERVATION_ERROR, 2);
        }
        return sum;
    }

    private double departureFromGuess(double[] initial) {
        double sum = 0;
        for (int i = 0; i < initial.length; i++) {
            sum += Math.pow((initial[i] - firstGuess[i]) / FIRST_GUESS_ERROR, 2);
        }
        return sum;
    }

    double[] firstGuess() {
        return firstGuess.clone();
    }

    /** Returns the root mean square distance from the true initial state, which the cost never sees. */
    double error(double[] initial) {
        double sum = 0;
        for (int i = 0; i < truth.length; i++) {
            sum += Math.pow(initial[i] - truth[i], 2);
        }
        return Math.sqrt(sum / truth.length);
    }
}
