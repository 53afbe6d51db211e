package org.adjoint4j.benchmarks;

import java.util.Map;

/** The times that were taken on one workload. */
record Timings(Subject subject, double valueNanos, Map<Column, Double> nanos) {
    /** Returns a column's time in plain values, or NaN if it was not taken. */
    double kappa(Column column) {
        return nanos.getOrDefault(column, Double.NaN) / valueNanos;
    }
}
