package org.adjoint4j.optim.internal.matrix;

/** A symmetric matrix that stands for second derivatives. It need only be known by its products. */
public interface Hessian {
    /** Overwrites {@code product} with this matrix times {@code v}. */
    void times(double[] v, double[] product);

    /** Returns the matrix on the free variables alone. Vectors given to it must be zero elsewhere. */
    default Hessian restrictedTo(boolean[] free) {
        return (v, product) -> {
            times(v, product);
            for (int i = 0; i < product.length; i++) {
                product[i] = free[i] ? product[i] : 0;
            }
        };
    }
}
