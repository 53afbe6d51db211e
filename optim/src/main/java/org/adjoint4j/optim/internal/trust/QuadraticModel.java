package org.adjoint4j.optim.internal.trust;

import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.matrix.StoredHessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The quadratic g·s + ½ s·Hs that stands for the change of f over a step s.
 *
 * @param tolerance the norm of the model's gradient at which an iterative solver may stop
 * @param steps the bounds on s
 * @param checkTime may end the run, and is to be asked before long work such as a factorization
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or kept
public record QuadraticModel(double[] gradient, Hessian hessian, double tolerance, Box steps, Runnable checkTime) {
    /** Returns the Hessian to a solver that factors it, and so must be paired with a source of stored ones. */
    StoredHessian entries() {
        return (StoredHessian) hessian;
    }

    /** Returns the model's value, at the cost of a product. */
    double at(double[] step) {
        double[] product = new double[step.length];
        hessian.times(step, product);
        return Vectors.dot(gradient, step) + 0.5 * Vectors.dot(step, product);
    }
}
