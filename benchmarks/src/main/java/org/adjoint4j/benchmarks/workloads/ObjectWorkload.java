package org.adjoint4j.benchmarks.workloads;

import java.util.function.Supplier;

/** The workloads that are written with objects, each at the size that is measured and at a small size for tests. */
@SuppressWarnings("ImmutableEnumChecker") // the suppliers hold no state
public enum ObjectWorkload {
    NBODY("nbody", "n=300", () -> NBody.problem(300), () -> NBody.problem(5)),
    STREAM("stream", "n=100000", () -> StreamSum.problem(100_000), () -> StreamSum.problem(11)),
    RESERVOIRS("reservoirs", "n=500,steps=20", () -> Reservoirs.problem(500, 20), () -> Reservoirs.problem(10, 3));

    private final String label;
    private final String size;
    private final Supplier<Problem> full;
    private final Supplier<Problem> small;

    ObjectWorkload(String label, String size, Supplier<Problem> full, Supplier<Problem> small) {
        this.label = label;
        this.size = size;
        this.full = full;
        this.small = small;
    }

    /** Describes the size of {@link #problem()}. */
    public String size() {
        return size;
    }

    /** Returns a fresh problem of the measured size. */
    public Problem problem() {
        return full.get();
    }

    /** Returns a fresh problem that is small enough to check by differences. */
    public Problem smallProblem() {
        return small.get();
    }

    @Override
    public String toString() {
        return label;
    }
}
