package org.adjoint4j.bytecode.internal.model;

import java.util.random.RandomGenerator;

/** Random draws whose parameters may be active. The draw itself is a constant. */
final class RandomModels {
    private RandomModels() {}

    static double nextGaussian(RandomGenerator random, double mean, double deviation) {
        // Adding -0.0 keeps every bit of the draw, and a negative deviation gets the JDK's own exception.
        return mean + deviation * random.nextGaussian(-0.0, deviation < 0 ? -1 : 1);
    }
}
