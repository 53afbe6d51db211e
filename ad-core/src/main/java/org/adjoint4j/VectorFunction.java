package org.adjoint4j;

import java.io.Serializable;

/**
 * A function from a vector to a vector, written as ordinary Java.
 *
 * <p>It is {@link Serializable} for the same reason as {@link ScalarFunction}: nothing is serialized.
 */
@FunctionalInterface
public interface VectorFunction extends Serializable {
    /** Returns the values at {@code x}. */
    double[] value(double[] x);
}
