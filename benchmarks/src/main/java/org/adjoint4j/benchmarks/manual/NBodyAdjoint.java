package org.adjoint4j.benchmarks.manual;

import org.adjoint4j.benchmarks.workloads.Data;

/** Each pair's adjoint follows the pair, with the outer body's force in registers. No vector is made. */
final class NBodyAdjoint implements ManualAdjoint {
    private final double[] masses;
    private final double softening;

    NBodyAdjoint(Data data) {
        masses = data.vector("masses");
        softening = data.number("softening");
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        double energy = 0;
        for (int i = 0; i < masses.length; i++) {
            double mass = masses[i];
            double xi = x[3 * i];
            double yi = x[3 * i + 1];
            double zi = x[3 * i + 2];
            double xBar = 0;
            double yBar = 0;
            double zBar = 0;
            for (int j = 0; j < i; j++) {
                double dx = xi - x[3 * j];
                double dy = yi - x[3 * j + 1];
                double dz = zi - x[3 * j + 2];
                double squared = dx * dx + dy * dy + dz * dz + softening;
                double term = mass * masses[j] / Math.sqrt(squared);
                energy -= term;
                double pull = term / squared;
                xBar += pull * dx;
                yBar += pull * dy;
                zBar += pull * dz;
                gradient[3 * j] -= pull * dx;
                gradient[3 * j + 1] -= pull * dy;
                gradient[3 * j + 2] -= pull * dz;
            }
            gradient[3 * i] = xBar;
            gradient[3 * i + 1] = yBar;
            gradient[3 * i + 2] = zBar;
        }
        return energy;
    }
}
