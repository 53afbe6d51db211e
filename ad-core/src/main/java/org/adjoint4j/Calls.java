package org.adjoint4j;

/** Repeated calls of a function under measurement. */
interface Calls {
    /** Makes {@code count} calls, taking the points in turn. Their number is a power of two. */
    void run(double[][] points, int count);
}
