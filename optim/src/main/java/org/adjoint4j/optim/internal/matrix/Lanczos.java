package org.adjoint4j.optim.internal.matrix;

import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The Lanczos process: a basis of the Krylov space of a vector, in which H is tridiagonal. The basis is orthonormal in
 * the metric of the preconditioner, and only its latest vector is kept.
 */
public final class Lanczos {
    private final Hessian hessian;
    private final Hessian preconditioner;
    private final double[] basis;
    private final double[] product;
    private final double[] preconditioned;
    /** What remains of the last product, and the one before it, normalized. */
    private double[] residual;

    private double[] lastResidual;
    private double coupling;

    public Lanczos(Hessian hessian, Hessian preconditioner, double[] start) {
        this.hessian = hessian;
        this.preconditioner = preconditioner;
        basis = new double[start.length];
        product = new double[start.length];
        preconditioned = new double[start.length];
        residual = start.clone();
        lastResidual = new double[start.length];
        measure();
    }

    /** Limits any Krylov method. Rounding destroys orthogonality, so n iterations are not always enough. */
    public static long mostIterations(int size) {
        return 2L * size + 20;
    }

    /** Returns the entry that couples the latest basis vector to the next; at first, the length of the start. */
    public double coupling() {
        return coupling;
    }

    /** Moves on to the next basis vector q, at the cost of a product, and returns q·Hq. */
    public double advance() {
        Vectors.scale(basis, 1 / coupling, preconditioned);
        Vectors.scale(residual, 1 / coupling, residual);
        hessian.times(basis, product);
        double[] next = lastResidual;
        Vectors.add(next, product, -coupling, lastResidual);
        double diagonal = Vectors.dot(basis, next);
        Vectors.add(next, next, -diagonal, residual);
        lastResidual = residual;
        residual = next;
        measure();
        return diagonal;
    }

    public double[] basis() {
        return basis;
    }

    /** Returns H times the latest basis vector. */
    public double[] product() {
        return product;
    }

    /** Returns the part of the latest product that lies outside the basis. */
    public double[] residual() {
        return residual;
    }

    private void measure() {
        preconditioner.times(residual, preconditioned);
        coupling = Math.sqrt(Math.max(0, Vectors.dot(residual, preconditioned)));
    }
}
