package org.adjoint4j.optim.internal.partitioned;

import org.adjoint4j.StructuredObjective;
import org.adjoint4j.optim.internal.model.ElementSource;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.Subproblem;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;

/** The partitioned quasi-Newton method in a trust region, for a run that reads the elements at each point. */
public final class PartitionedMethod {
    private PartitionedMethod() {}

    /** It finds no step from a point without elements, which a run has once it has given them up. */
    public static Method start(Run run, Work work) {
        Subproblem subproblem = BoxSubproblem.releasing(new PreconditionedSubproblem(run.size()));
        Method trustRegion = new TrustRegionMethod(run, new PartitionedSource(run, work), subproblem);
        return () -> ElementSource.partitionAt(run.current()) != null && trustRegion.advance();
    }

    /** Makes a run read the elements from its start, or refuses it. */
    public static void prepare(Oracle oracle, int size) {
        if (!(oracle.objective() instanceof StructuredObjective)) {
            throw new IllegalArgumentException("pqn needs the elements of f, and cannot read the structure of an"
                    + " Objective with a gradient of its own. Pass the plain function, or use Tape.objective, so that"
                    + " they are found for you; or state them with ElementSum; or use lbfgs");
        }
        if (oracle.hasInnerProduct()) {
            throw new IllegalArgumentException(
                    "pqn cannot take an inner product, since its elements are in the variables as given; leave it out");
        }
        oracle.readWith(ElementSource.required(oracle));
    }
}
