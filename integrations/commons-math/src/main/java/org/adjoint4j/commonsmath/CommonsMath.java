package org.adjoint4j.commonsmath;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.Jacobian;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.optim.OptimizationData;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunctionGradient;

/**
 * Gives the optimizers of Commons Math exact derivatives, and makes its functions {@link Objective}s.
 *
 * <pre>{@code
 * optimizer.optimize(CommonsMath.withGradient(Demo::energy, GoalType.MINIMIZE, new InitialGuess(start), new MaxEval(999)));
 * new LeastSquaresBuilder().model(CommonsMath.model(b -> predict(b, times))).target(measured);
 * }</pre>
 *
 * <p>Nothing is cached between calls, so captured data may change, and threads may share a result if they may share the
 * function. Code that cannot be differentiated is refused with a {@link org.adjoint4j.NotDifferentiableException}, at the
 * latest when its first derivative is asked for.
 */
public final class CommonsMath {
    private CommonsMath() {}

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

    /** Returns the Hessian at {@code x} as an operator for the iterative linear solvers. No matrix is formed. */
    public static RealLinearOperator hessianAt(Objective f, double[] x) {
        return new HessianOperator(
                requireNonNull(f, "f"), requireNonNull(x, "x").clone());
    }

    /** Returns the function with a generated gradient and exact Hessian-vector products. */
    public static Adjoint objective(MultivariateFunction f) {
        return Adjoint.of(requireNonNull(f, "f")::value);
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
