package org.adjoint4j.benchmarks.workloads;

import org.adjoint4j.ScalarFunction;

/** A function and the point at which to measure it. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Problem(ScalarFunction function, double[] point) {}
