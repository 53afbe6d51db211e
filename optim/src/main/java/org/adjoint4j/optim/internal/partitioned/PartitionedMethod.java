package org.adjoint4j.optim.internal.partitioned;

import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;

/** The partitioned quasi-Newton method in a trust region, for a run that reads the elements at each point. */
public final class PartitionedMethod implements Method {
    private final Run run;
    private final Work work = new Work();
    private final Method trustRegion;

    public PartitionedMethod(Run run) {
        this.run = run;
        PreconditionedSubproblem onFace = new PreconditionedSubproblem(run.size(), run.budget()::requireTime);
        trustRegion = new TrustRegionMethod(run, new PartitionedCurvature(run, work), BoxSubproblem.releasing(onFace));
    }

    /** Finds no step from a point without elements, which a run has once it has given them up. */
    @Override
    public boolean advance() {
        return run.current().partition() != null && trustRegion.advance();
    }

    /** Returns the arithmetic so far, as {@link Work} counts it. */
    public double work() {
        return work.total();
    }
}
