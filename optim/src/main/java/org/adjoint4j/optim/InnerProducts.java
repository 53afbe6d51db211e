package org.adjoint4j.optim;

import java.util.SplittableRandom;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.vector.Vectors;

/** Ready inner products, and the check of a user's. */
final class InnerProducts {
    private InnerProducts() {}

    static InnerProduct diagonal(double[] weights) {
        double[] roots = new double[weights.length];
        for (int i = 0; i < roots.length; i++) {
            if (!(weights[i] > 0 && Double.isFinite(weights[i]))) {
                throw new IllegalArgumentException(
                        "weights[" + i + "] is " + weights[i] + ", but must be positive and finite");
            }
            roots[i] = Math.sqrt(weights[i]);
        }
        return new InnerProduct() {
            @Override
            public void toOrthonormal(double[] v, double[] coordinates) {
                Arguments.requireSameLength("the vector", v, "weights", roots);
                Vectors.multiply(coordinates, v, roots);
            }

            @Override
            public void fromOrthonormal(double[] coordinates, double[] v) {
                Arguments.requireSameLength("the vector", v, "weights", roots);
                for (int i = 0; i < v.length; i++) {
                    v[i] = coordinates[i] / roots[i];
                }
            }

            @Override
            public void gradientToOrthonormal(double[] gradient, double[] coordinates) {
                fromOrthonormal(gradient, coordinates);
            }
        };
    }

    /** Tries the three maps on random vectors, since a mistake in one would show only as a wrong gradient. */
    static Oracle.Basis checked(InnerProduct product, int size) {
        SplittableRandom random = new SplittableRandom(1);
        double[] z = random.doubles(size, -1, 1).toArray();
        double[] g = random.doubles(size, -1, 1).toArray();
        double[] v = new double[size];
        double[] image = new double[size];
        product.fromOrthonormal(z.clone(), v);
        product.toOrthonormal(v.clone(), image);
        Vectors.add(image, image, -1, z);
        if (!(Vectors.norm(image) <= 1e-5 * Vectors.norm(z))) {
            throw new IllegalArgumentException("the inner product's toOrthonormal does not undo its fromOrthonormal");
        }
        product.gradientToOrthonormal(g.clone(), image);
        if (!(Math.abs(Vectors.dot(g, v) - Vectors.dot(image, z)) <= 1e-8 * Vectors.norm(g) * Vectors.norm(v))) {
            throw new IllegalArgumentException(
                    "the inner product's gradientToOrthonormal is not the transpose of its fromOrthonormal");
        }
        return new Oracle.Basis(product::toOrthonormal, product::fromOrthonormal, product::gradientToOrthonormal);
    }
}
