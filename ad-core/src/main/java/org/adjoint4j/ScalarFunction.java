package org.adjoint4j;

import java.io.Serializable;

/**
 * A function from a vector to a number, written as ordinary Java.
 *
 * <p>It is {@link Serializable} only because a serializable lambda reveals which method it calls. Nothing is
 * serialized, so captured data need not be serializable.
 */
@FunctionalInterface
public interface ScalarFunction extends Serializable {
    /** Returns the value at {@code x}. */
    double value(double[] x);
}
