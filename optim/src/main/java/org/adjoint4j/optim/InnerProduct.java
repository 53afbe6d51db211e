package org.adjoint4j.optim;

/**
 * A scalar product ⟨u, v⟩ = (Lu)·(Lv), given by the invertible matrix L that takes a vector to its coordinates in an
 * orthonormal basis. That is what M1QN3 asks for (Gilbert and Lemaréchal 1989, §4.2). A product that resembles the
 * Hessian acts as a preconditioner, for every solver.
 *
 * <p>The objective, its gradient, the gradient tolerance and the result all stay in the original variables. Each method
 * overwrites its second argument.
 */
public interface InnerProduct {
    /** Sets {@code coordinates} to Lv. */
    void toOrthonormal(double[] v, double[] coordinates);

    /** Sets {@code v} to L⁻¹ times the coordinates. */
    void fromOrthonormal(double[] coordinates, double[] v);

    /** Sets {@code coordinates} to L⁻ᵀ times the gradient: the transpose of {@link #fromOrthonormal}. */
    void gradientToOrthonormal(double[] gradient, double[] coordinates);

    /** Returns the product Σ wᵢ uᵢ vᵢ, for positive weights. */
    static InnerProduct diagonal(double[] weights) {
        return InnerProducts.diagonal(weights);
    }
}
