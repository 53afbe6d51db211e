package org.adjoint4j.benchmarks.taped;

import org.adjoint4j.Tape;
import org.adjoint4j.TapedObjective;
import org.adjoint4j.benchmarks.workloads.Data;
import org.adjoint4j.benchmarks.workloads.ObjectWorkload;
import org.adjoint4j.benchmarks.workloads.Workload;

/** The table of workloads on the tape. */
public final class TapedWorkloads {
    private TapedWorkloads() {}

    /** Returns the workload with the constants of one of its problems. */
    public static TapedObjective of(Workload workload, Data data) {
        return Tape.objective(
                switch (workload) {
                    case LOOPS -> x -> Sums.loops(x, data.integer("ntimes"));
                    case ROSENBROCK -> Sums::rosenbrock;
                    case LOGISTIC -> x -> Sums.logistic(x, data.matrix("features"), data.vector("labels"));
                    case GMM -> x -> GaussianMixture.logPosterior(x, data);
                    case LSTM -> x -> Lstm.loss(x, data.matrix("state"), data.matrix("sequence"));
                    case DET -> x -> Determinants.byElimination(x, data.integer("n"));
                    case DET_MINORS -> x -> Determinants.byMinors(x, data.integer("n"));
                    case ODE -> x -> Trajectories.lastComponent(x, data.integer("steps"));
                    case LLSQ -> x -> Sums.polynomialFit(x, data.integer("n"));
                    case LSE -> Vectors::logSumExp;
                    case LORENZ96 -> x -> Trajectories.lorenz96(x, data);
                    case MINSURF -> x -> Sums.minimalSurface(x, data.matrix("frame"));
                });
    }

    /** Returns the workload with the constants of one of its problems. Its value is the plain one to rounding. */
    public static TapedObjective of(ObjectWorkload workload, Data data) {
        return Tape.objective(
                switch (workload) {
                    case NBODY -> x -> NBody.energy(x, data.vector("masses"), data.number("softening"));
                    case STREAM -> x -> Sums.smoothingMisfit(x, data.vector("data"));
                    case RESERVOIRS -> x -> Reservoirs.simulate(x, data);
                });
    }
}
