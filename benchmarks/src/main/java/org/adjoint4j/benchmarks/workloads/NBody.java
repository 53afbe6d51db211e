package org.adjoint4j.benchmarks.workloads;

/** The potential energy of point masses, −Σ mᵢ mⱼ / √(‖rᵢ − rⱼ‖² + ε), on an immutable vector. */
final class NBody {
    static final double SOFTENING = 0.01;

    private NBody() {}

    private record Vec3(double x, double y, double z) {
        Vec3 minus(Vec3 other) {
            return new Vec3(x - other.x, y - other.y, z - other.z);
        }

        double dot(Vec3 other) {
            return x * other.x + y * other.y + z * other.z;
        }
    }

    static Problem problem(int bodies) {
        Samples samples = new Samples(21);
        double[] masses = samples.uniform(bodies, 0.5, 2);
        return new Problem(
                x -> energy(x, masses),
                samples.normal(3 * bodies, 1),
                Data.NONE.with("masses", masses).with("softening", SOFTENING));
    }

    static double energy(double[] x, double[] masses) {
        Vec3[] positions = new Vec3[masses.length];
        for (int i = 0; i < positions.length; i++) {
            positions[i] = new Vec3(x[3 * i], x[3 * i + 1], x[3 * i + 2]);
        }
        double energy = 0;
        for (int i = 0; i < positions.length; i++) {
            for (int j = 0; j < i; j++) {
                Vec3 apart = positions[i].minus(positions[j]);
                energy -= masses[i] * masses[j] / Math.sqrt(apart.dot(apart) + SOFTENING);
            }
        }
        return energy;
    }
}
