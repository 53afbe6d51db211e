package org.adjoint4j.optim.internal.newton;

import org.adjoint4j.optim.TruncatedNewton.Forcing;
import org.adjoint4j.optim.TruncatedNewton.InnerSolver;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.model.ForcingSequence;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Products;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.vector.Vectors;

/** A rough solution of Newton's equation, from Hessian-vector products: Gilbert (1991), §4.2. */
public final class TruncatedNewtonDirection implements Direction {
    private final Run run;
    private final InnerSolver inner;
    private final ForcingSequence forcing;
    private final Preconditioning preconditioning;
    private final Products products;
    private boolean steepest;

    public TruncatedNewtonDirection(Run run, InnerSolver inner, Forcing forcing, Preconditioning preconditioning) {
        this.run = run;
        this.inner = inner;
        this.forcing = new ForcingSequence(forcing);
        this.preconditioning = preconditioning;
        products = new Products(run);
    }

    @Override
    public Proposal propose(boolean stepped) {
        steepest &= !stepped;
        double[] g = run.current().g();
        if (!steepest) {
            preconditioning.prepare(stepped);
            // The residual is the model's next gradient, so there is no use in going far below the user's tolerance.
            NewtonSystem system = new NewtonSystem(
                    g, products::times, preconditioning, forcing.next(Vectors.norm(g)), 0.5 * run.gradientTolerance());
            switch (inner) {
                case CG -> InnerSolvers.conjugateGradients(system);
                case PLANAR_CG -> InnerSolvers.planar(system);
                case LANCZOS -> InnerSolvers.lanczos(system);
            }
            return new Proposal(new Line(run, system.direction), 1, false, system.bend());
        }
        double[] direction = new double[g.length];
        Vectors.scale(direction, -1, g);
        Line line = new Line(run, direction);
        return new Proposal(line, run.firstStep(direction, line.slope()));
    }

    @Override
    public boolean restart() {
        boolean wasNewton = !steepest;
        steepest = true;
        preconditioning.restart();
        return wasNewton;
    }
}
