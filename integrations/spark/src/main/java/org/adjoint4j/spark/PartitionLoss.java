package org.adjoint4j.spark;

import java.io.Serializable;
import java.util.List;

/**
 * The loss of a whole partition, for rows that share work or depend on each other. It is sent to the executors, so what
 * it captures must be serializable.
 *
 * @param <T> the type of a row
 */
@FunctionalInterface
public interface PartitionLoss<T> extends Serializable {
    /** Returns the loss at {@code x} of a partition's rows, which are in order, at least one, and not to be changed. */
    double value(double[] x, List<T> rows);
}
