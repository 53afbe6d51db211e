package org.adjoint4j;

/**
 * An objective that can be split into elements: a generated adjoint, a taped objective, or an {@link ElementSum}. The
 * partitioned solver needs one, and the default and the Newton solvers make use of one.
 *
 * <p>Implement it only to wrap one of those, as for counting calls, and pass on the wrapped one's {@link Structure}. To
 * state elements yourself, use {@link ElementSum}.
 */
public interface StructuredObjective extends Objective {
    /** Returns the elements on the path that the function takes at {@code x}. It evaluates the function at most once. */
    Structure structure(double[] x);

    /**
     * Returns the Hessian at {@code x}. It costs what {@link #structure} does, and a few Hessian-vector products: three
     * for a tridiagonal matrix of any size, and n for a dense one.
     *
     * @throws IllegalArgumentException if the matrix has too many entries for the heap
     */
    SparseHessian hessian(double[] x);

    /**
     * Returns a new evaluator of the elements' gradients, for solvers.
     *
     * @param effort the most operations to record in one evaluation, and the most steps to take in splitting them
     */
    ElementGradients elementGradients(long effort);
}
