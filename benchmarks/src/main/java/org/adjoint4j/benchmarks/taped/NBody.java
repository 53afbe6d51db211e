package org.adjoint4j.benchmarks.taped;

import java.util.Arrays;
import org.adjoint4j.DoubleVar;

final class NBody {
    private record Vec3(DoubleVar x, DoubleVar y, DoubleVar z) {
        Vec3 minus(Vec3 other) {
            return new Vec3(x.minus(other.x), y.minus(other.y), z.minus(other.z));
        }

        DoubleVar dot(Vec3 other) {
            return x.times(other.x).plus(y.times(other.y)).plus(z.times(other.z));
        }
    }

    private NBody() {}

    static DoubleVar energy(DoubleVar[] x, double[] masses, double softening) {
        Vec3[] positions = new Vec3[masses.length];
        Arrays.setAll(positions, i -> new Vec3(x[3 * i], x[3 * i + 1], x[3 * i + 2]));
        DoubleVar energy = Vectors.ZERO;
        for (int i = 0; i < positions.length; i++) {
            for (int j = 0; j < i; j++) {
                Vec3 apart = positions[i].minus(positions[j]);
                DoubleVar distance = apart.dot(apart).plus(softening).sqrt();
                energy = energy.minus(DoubleVar.constant(masses[i] * masses[j]).div(distance));
            }
        }
        return energy;
    }
}
