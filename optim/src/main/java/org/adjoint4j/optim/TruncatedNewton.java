package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.function.Function;
import org.adjoint4j.optim.internal.model.ForcingSequence;
import org.adjoint4j.optim.internal.newton.LearntPreconditioning;
import org.adjoint4j.optim.internal.newton.NewtonSystem;
import org.adjoint4j.optim.internal.newton.Preconditioning;
import org.adjoint4j.optim.internal.newton.TruncatedNewtonDirection;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * Newton's method with each system solved roughly, from Hessian-vector products: the solver {@code newton-cg}. For an
 * objective with no products of its own it differences gradients, at one evaluation each.
 */
public final class TruncatedNewton implements Solver {
    /** How a Newton system is solved. */
    public enum InnerSolver {
        /** Conjugate gradients, which stop at negative curvature. The default. */
        CG,
        /** Planar conjugate gradients, which go on through negative and zero curvature. */
        PLANAR_CG,
        /** The Lanczos process, with its tridiagonal matrix modified to be positive definite. */
        LANCZOS
    }

    /** The share η of ‖g‖ at which the residual is small enough. It is kept between 1e-6 and 0.5. */
    public enum Forcing {
        /** η = 0.1, for linear convergence. */
        CONSTANT,
        /** η = √(‖g‖ / ‖g₀‖). */
        SUPERLINEAR,
        /** η = ‖g‖ / ‖g₀‖. */
        QUADRATIC,
        /** The default: 0.9 times the square of the last step's ratio of ‖g‖, but at least 0.03. After Eisenstat and Walker (1996). */
        ADAPTIVE
    }

    static final TruncatedNewton DEFAULT = new TruncatedNewton(
                    InnerSolver.CG, Forcing.ADAPTIVE, run -> Preconditioning.none(), LineSearch.weakWolfe(1e-4, 0.5))
            .lbfgsPreconditioner(5);

    private final InnerSolver inner;
    private final Forcing forcing;
    private final Function<Run, Preconditioning> preconditioning;
    private final LineSearch search;

    private TruncatedNewton(
            InnerSolver inner, Forcing forcing, Function<Run, Preconditioning> preconditioning, LineSearch search) {
        this.inner = inner;
        this.forcing = forcing;
        this.preconditioning = preconditioning;
        this.search = search;
    }

    /** Returns this solver with another method for the Newton systems. */
    public TruncatedNewton innerSolver(InnerSolver solver) {
        return new TruncatedNewton(requireNonNull(solver, "solver"), forcing, preconditioning, search);
    }

    /** Returns this solver with another forcing sequence. */
    public TruncatedNewton forcing(Forcing sequence) {
        return new TruncatedNewton(inner, requireNonNull(sequence, "sequence"), preconditioning, search);
    }

    /** Preconditions by L-BFGS pairs taken from earlier products and steps. The default is 5 pairs. */
    public TruncatedNewton lbfgsPreconditioner(int pairs) {
        Minimizer.require(pairs >= 1, "pairs must be at least 1", pairs);
        return with(run -> LearntPreconditioning.pairs(run, pairs));
    }

    /** Preconditions by a diagonal that is learnt from earlier products and steps. */
    public TruncatedNewton diagonalPreconditioner() {
        return with(LearntPreconditioning::diagonal);
    }

    /** Preconditions by the user's matrix. It cannot be combined with an {@link InnerProduct}. */
    public TruncatedNewton preconditioner(Preconditioner preconditioner) {
        requireNonNull(preconditioner, "preconditioner");
        return with(run -> checked(preconditioner, run));
    }

    /** Returns this solver without a preconditioner, which takes the least memory. */
    public TruncatedNewton noPreconditioner() {
        return with(run -> Preconditioning.none());
    }

    @Override
    public TruncatedNewton lineSearch(LineSearch other) {
        return new TruncatedNewton(inner, forcing, preconditioning, requireNonNull(other, "search"));
    }

    @Override
    public String name() {
        return "newton-cg";
    }

    @Override
    public String toString() {
        return name();
    }

    private TruncatedNewton with(Function<Run, Preconditioning> other) {
        return new TruncatedNewton(inner, forcing, other, search);
    }

    /** The user's preconditioner works in the user's variables, and gets copies of our arrays. */
    private static Preconditioning checked(Preconditioner user, Run run) {
        if (run.oracle().hasInnerProduct()) {
            throw new IllegalArgumentException(
                    "give either a preconditioner or an inner product: they do the same job");
        }
        return (r, z) -> {
            user.apply(run.current().userX().clone(), r.clone(), z);
            double product = Vectors.dot(r, z);
            if (product < 0 || (Double.isNaN(product) && Double.isFinite(Vectors.dot(r, r)))) {
                throw new IllegalArgumentException(
                        "the preconditioner must be positive definite, but it gave residual·result = " + product);
            }
        };
    }

    Recipe recipe() {
        Consumer<NewtonSystem> solver = switch (inner) {
            case CG -> NewtonSystem::conjugateGradients;
            case PLANAR_CG -> NewtonSystem::planar;
            case LANCZOS -> NewtonSystem::lanczos;
        };
        ForcingSequence.Rule rule = ForcingSequence.Rule.valueOf(forcing.name());
        return Recipe.line(
                name(), run -> new TruncatedNewtonDirection(run, solver, rule, preconditioning.apply(run)), search);
    }
}
