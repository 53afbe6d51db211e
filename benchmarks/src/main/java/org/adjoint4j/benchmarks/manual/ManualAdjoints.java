package org.adjoint4j.benchmarks.manual;

import org.adjoint4j.Objective;
import org.adjoint4j.benchmarks.workloads.Data;
import org.adjoint4j.benchmarks.workloads.ObjectWorkload;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.benchmarks.workloads.Workload;

/** The table of manual adjoints. */
public final class ManualAdjoints {
    private ManualAdjoints() {}

    /** Returns the workload's adjoint, for points as long as the problem's. */
    public static Objective of(Workload workload, Problem problem) {
        Data data = problem.data();
        int variables = problem.point().length;
        return switch (workload) {
            case LOOPS -> new LoopsAdjoint(data.integer("ntimes"));
            case ROSENBROCK -> new RosenbrockAdjoint();
            case LOGISTIC -> new LogisticAdjoint(data.matrix("features"), data.vector("labels"));
            case GMM -> new GaussianMixtureAdjoint(data);
            case LSTM -> new LstmAdjoint(data.matrix("state"), data.matrix("sequence"));
            case DET -> new LuDeterminantAdjoint(data.integer("n"));
            case DET_MINORS -> new MinorsDeterminantAdjoint(data.integer("n"));
            case ODE -> new RungeKuttaAdjoint(variables, data.integer("steps"));
            case LLSQ -> new PolynomialFitAdjoint(data.integer("n"), variables);
            case LSE -> new LogSumExpAdjoint();
            case LORENZ96 -> new Lorenz96Adjoint(variables, data);
            case MINSURF -> new MinimalSurfaceAdjoint(data.matrix("frame"));
        };
    }

    /** Returns the workload's adjoint, which uses no objects, and whose value is the plain one to rounding. */
    public static Objective of(ObjectWorkload workload, Problem problem) {
        return switch (workload) {
            case NBODY -> new NBodyAdjoint(problem.data());
            case STREAM -> new StreamSumAdjoint(problem.data().vector("data"));
            case RESERVOIRS -> new ReservoirsAdjoint(problem.data());
        };
    }
}
