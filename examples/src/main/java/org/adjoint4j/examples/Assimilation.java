package org.adjoint4j.examples;

import java.util.Random;
import org.adjoint4j.Differentiable;

/**
 * Variational data assimilation (4D-Var) as a twin experiment: a hidden run of the model yields noisy observations of
 * every second site, and the initial state that explains them best is sought.
 */
final class Assimilation {
    static final int STEPS_PER_OBSERVATION = 2;
    static final double OBSERVATION_ERROR = 0.2;
    private static final double FIRST_GUESS_ERROR = 1;
    private static final int SPIN_UP_STEPS = 400;

    private final double[] truth;
    private final double[] firstGuess;
    private final double[][] observations;

    Assimilation(int sites, int times, long seed) {
        Random random = new Random(seed);
        truth = random.doubles(sites, 0, 8).toArray();
        Lorenz96.advance(truth, SPIN_UP_STEPS);
        firstGuess = new double[sites];
        for (int i = 0; i < sites; i++) {
            firstGuess[i] = truth[i] + FIRST_GUESS_ERROR * random.nextGaussian();
        }
        observations = new double[times][sites / 2];
        double[] state = truth.clone();
        for (double[] observed : observations) {
            Lorenz96.advance(state, STEPS_PER_OBSERVATION);
            for (int i = 0; i < observed.length; i++) {
                observed[i] = state[2 * i] + OBSERVATION_ERROR * random.nextGaussian();
            }
        }
    }

    /** Returns half the sum of squared departures from the first guess and the observations, each in its own error. */
    @Differentiable
    double cost(double[] initial) {
        double sum = 0;
        for (int i = 0; i < initial.length; i++) {
            sum += Math.pow((initial[i] - firstGuess[i]) / FIRST_GUESS_ERROR, 2);
        }
        double[] state = initial.clone();
        for (double[] observed : observations) {
            Lorenz96.advance(state, STEPS_PER_OBSERVATION);
            for (int i = 0; i < observed.length; i++) {
                sum += Math.pow((state[2 * i] - observed[i]) / OBSERVATION_ERROR, 2);
            }
        }
        return sum / 2;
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
