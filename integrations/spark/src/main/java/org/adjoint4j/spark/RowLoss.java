package org.adjoint4j.spark;

import java.io.Serializable;

/**
 * The loss of one row, written as ordinary Java. It is sent to the executors, so what it captures must be serializable.
 *
 * @param <T> the type of a row
 */
@FunctionalInterface
public interface RowLoss<T> extends Serializable {
    /** Returns the loss of {@code row} at {@code x}. It must change neither. */
    double value(double[] x, T row);
}
