package org.adjoint4j.benchmarks.workloads;

import java.util.Arrays;
import java.util.function.Supplier;

/** The table of workloads, each at the size that is measured and at a small size for tests. */
@SuppressWarnings("ImmutableEnumChecker") // the suppliers hold no state
public enum Workload {
    LOOPS("loops", "ntimes=25", () -> Loops.problem(25), () -> Loops.problem(3)),
    ROSENBROCK("rosenbrock", "n=100000", () -> Rosenbrock.problem(100_000), () -> Rosenbrock.problem(11)),
    LOGISTIC("logistic", "5000x100", () -> Logistic.problem(5000, 100), () -> Logistic.problem(30, 7)),
    GMM("gmm", "d=10,k=25,n=1000", () -> GaussianMixture.problem(10, 25, 1000), () -> GaussianMixture.problem(4, 3, 9)),
    LSTM("lstm", "l=2,c=1024", () -> Lstm.problem(2, 1024, 14), () -> Lstm.problem(2, 6, 3)),
    DET("det", "LU,120x120", () -> LuDeterminant.problem(120), () -> LuDeterminant.problem(7)),
    DET_MINORS("det-minors", "8x8", () -> MinorsDeterminant.problem(8), () -> MinorsDeterminant.problem(5)),
    ODE("ode", "n=256,s=400", () -> RungeKutta.problem(256, 400), () -> RungeKutta.problem(7, 5)),
    LLSQ("llsq", "n=8196,m=128", () -> PolynomialFit.problem(8196, 128), () -> PolynomialFit.problem(17, 6)),
    LSE("lse", "n=160000", () -> LogSumExp.problem(160_000), () -> LogSumExp.problem(13)),
    LORENZ96("lorenz96", "n=40,steps=200", () -> Lorenz96.problem(40, 200), () -> Lorenz96.problem(8, 20)),
    MINSURF("minsurf", "200x200", () -> MinimalSurface.problem(200), () -> MinimalSurface.problem(5));

    private final String label;
    private final String size;
    private final Supplier<Problem> full;
    private final Supplier<Problem> small;

    Workload(String label, String size, Supplier<Problem> full, Supplier<Problem> small) {
        this.label = label;
        this.size = size;
        this.full = full;
        this.small = small;
    }

    /** Returns the workload whose {@link #toString()} is {@code name}. */
    public static Workload named(String name) {
        for (Workload workload : values()) {
            if (workload.label.equals(name)) {
                return workload;
            }
        }
        throw new IllegalArgumentException("no workload '" + name + "'; choose from " + Arrays.toString(values()));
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
