package org.adjoint4j.hipparchus;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.Jacobian;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.RealLinearOperator;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.hipparchus.optim.nonlinear.vector.constrained.EqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;

/**
 * Gives the optimizers of Hipparchus exact derivatives, and makes its functions {@link Objective}s.
 *
 * <pre>{@code
 * optimizer.optimize(Hipparchus.withGradient(Demo::energy, GoalType.MINIMIZE, new InitialGuess(start), new MaxEval(999)));
 * new LeastSquaresBuilder().model(Hipparchus.model(b -> predict(b, times))).target(measured);
 * }</pre>
 *
 * <p>Nothing is cached between calls, so captured data may change, and threads may share a result if they may share the
 * function. Code that cannot be differentiated is refused with a {@link org.adjoint4j.NotDifferentiableException}, at the
 * latest when its first derivative is asked for.
 */
public final class Hipparchus {
    private Hipparchus() {}

    /**
     * Returns the arguments for an optimizer's {@code optimize}: the function, its exact gradient, and then the others. A
     * value alone costs one plain call, which matters because these line searches ask for many.
     */
    public static OptimizationData[] withGradient(ScalarFunction f, OptimizationData... others) {
        return withGradient(Adjoint.of(f), others);
    }

    /** Returns the same for any objective, such as a tape or an adjoint with rules of your own. */
    public static OptimizationData[] withGradient(Objective f, OptimizationData... others) {
        requireNonNull(f, "f");
        return Stream.concat(
                        Stream.of(new ObjectiveFunction(f::value), new ObjectiveFunctionGradient(f::gradient)),
                        Stream.of(others))
                .toArray(OptimizationData[]::new);
    }

    /**
     * Returns a least-squares model with its exact Jacobian. Under lazy evaluation a value alone costs one plain call.
     *
     * @param f gives the prediction for each observation from the parameters
     * @param rules classes that declare derivative rules, as for {@link Jacobian#of(VectorFunction, Class...)}
     */
    public static ValueAndJacobianFunction model(VectorFunction f, Class<?>... rules) {
        return new Model(f, Jacobian.of(f, rules));
    }

    /** Returns a function of {@code n} variables with its exact gradient and Hessian, for the SQP optimizers. */
    public static TwiceDifferentiableFunction twiceDifferentiable(ScalarFunction f, int n) {
        return twiceDifferentiable(Adjoint.of(f), n);
    }

    /** Returns the same for any objective. Its Hessian takes n products. */
    public static TwiceDifferentiableFunction twiceDifferentiable(Objective f, int n) {
        return new SecondOrder(requireNonNull(f, "f"), requireVariables(n));
    }

    /** Returns the constraints c(x) = {@code values} on {@code n} variables, with their exact Jacobian. */
    public static EqualityConstraint equalTo(VectorFunction c, int n, double... values) {
        return new Constraints.Equal(new Constraints(c, requireVariables(n), values));
    }

    /** Returns the constraints c(x) ≥ {@code lower} on {@code n} variables, with their exact Jacobian. */
    public static InequalityConstraint atLeast(VectorFunction c, int n, double... lower) {
        return new Constraints.AtLeast(new Constraints(c, requireVariables(n), lower));
    }

    private static int requireVariables(int n) {
        if (n < 1) {
            throw new IllegalArgumentException("n must be at least 1, but is " + n);
        }
        return n;
    }

    /** Returns the Hessian at {@code x} as an operator for the iterative linear solvers. No matrix is formed. */
    public static RealLinearOperator hessianAt(Objective f, double[] x) {
        return new HessianOperator(
                requireNonNull(f, "f"), requireNonNull(x, "x").clone());
    }

    /** Returns the function with a generated gradient and exact Hessian-vector products. */
    public static Adjoint objective(MultivariateFunction f) {
        return Adjoint.of(requireNonNull(f, "f")::value);
    }

    /** Returns the function with the gradient and the Hessian that it states itself. Each product asks for the Hessian. */
    public static Objective objective(TwiceDifferentiableFunction f) {
        return new GivenHessian(requireNonNull(f, "f"));
    }

    /** Returns the function with a gradient that you have already. */
    public static Objective objective(MultivariateFunction f, MultivariateVectorFunction gradient) {
        return new GivenGradient(requireNonNull(f, "f"), requireNonNull(gradient, "gradient"));
    }

    /**
     * Returns a problem's weighted sum of squares, with the gradient that its Jacobian gives. The problem's start, limits
     * and convergence checker are not used, and a parameter validator must not move the point: use bounds instead.
     */
    public static Objective sumOfSquares(LeastSquaresProblem problem) {
        return new SumOfSquares(requireNonNull(problem, "problem"));
    }
}
