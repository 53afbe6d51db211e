package org.adjoint4j.benchmarks.workloads;

import org.adjoint4j.ScalarFunction;

/** A function, the point at which to measure it, and the constants that another version of the function needs. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Problem(ScalarFunction function, double[] point, Data data) {
    /** A problem without constants. */
    public Problem(ScalarFunction function, double[] point) {
        this(function, point, Data.NONE);
    }
}
