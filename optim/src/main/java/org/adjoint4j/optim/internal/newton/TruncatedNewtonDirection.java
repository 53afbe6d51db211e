package org.adjoint4j.optim.internal.newton;

import java.util.function.Consumer;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.model.ForcingSequence;
import org.adjoint4j.optim.internal.model.MatrixFreeHessian;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A rough solution of Newton's equation, from Hessian-vector products: Gilbert (1991), §4.2. */
public final class TruncatedNewtonDirection extends Direction {
    private final Consumer<NewtonSystem> inner;
    private final ForcingSequence forcing;
    private final Preconditioning preconditioning;
    private final MatrixFreeHessian products;

    public TruncatedNewtonDirection(
            Run run, Consumer<NewtonSystem> inner, ForcingSequence.Rule forcing, Preconditioning preconditioning) {
        super(run);
        informed = true;
        this.inner = inner;
        this.forcing = new ForcingSequence(forcing);
        this.preconditioning = preconditioning;
        products = new MatrixFreeHessian(run);
    }

    @Override
    public Proposal propose(boolean stepped) {
        informed |= stepped;
        double[] g = run.current().g();
        if (!informed) {
            return steepestDescent();
        }
        preconditioning.prepare(stepped);
        // The residual is the model's next gradient, so there is no use in going far below the user's tolerance.
        NewtonSystem system = new NewtonSystem(
                g, products, preconditioning, forcing.next(Vectors.norm(g)), 0.5 * run.gradientTolerance(), direction);
        inner.accept(system);
        return system.proposal(run);
    }

    @Override
    public boolean restart() {
        preconditioning.restart();
        return super.restart();
    }
}
