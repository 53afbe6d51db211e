package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;
import org.adjoint4j.benchmarks.workloads.Data;

/** The objects become arrays, with the pipes' ends found once. The tape is the levels before each step. */
final class ReservoirsAdjoint implements ManualAdjoint {
    private final int tanks;
    private final double timeStep;
    private final int[] from;
    private final int[] to;
    private final double[][] levels;
    private final double[] inflow;
    private final double[] inflowBar;
    private final double[] volumes;

    ReservoirsAdjoint(Data data) {
        tanks = data.integer("tanks");
        timeStep = data.number("timeStep");
        from = new int[2 * tanks];
        to = new int[2 * tanks];
        Arrays.setAll(from, p -> p % tanks);
        Arrays.setAll(to, p -> (7 * p + 1 + p / tanks) % tanks);
        levels = new double[data.integer("steps") + 1][tanks];
        inflow = new double[tanks];
        inflowBar = new double[tanks];
        volumes = new double[data.integer("districts")];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        int steps = levels.length - 1;
        System.arraycopy(x, 0, levels[0], 0, tanks);
        for (int step = 0; step < steps; step++) {
            step(x, levels[step], levels[step + 1]);
        }
        Arrays.fill(volumes, 0);
        for (int i = 0; i < tanks; i++) {
            volumes[i % volumes.length] += levels[steps][i];
        }
        Arrays.fill(gradient, 0);
        for (int i = 0; i < tanks; i++) {
            gradient[i] = 2 * volumes[i % volumes.length];
        }
        for (int step = steps - 1; step >= 0; step--) {
            reverseStep(x, levels[step], gradient);
        }
        return Kernels.dot(volumes, volumes);
    }

    private void step(double[] x, double[] level, double[] next) {
        for (int p = 0; p < from.length; p++) {
            double head = level[from[p]] - level[to[p]];
            double flow = x[tanks + p] * head / (1 + head * head);
            inflow[from[p]] -= flow;
            inflow[to[p]] += flow;
        }
        for (int i = 0; i < tanks; i++) {
            next[i] = level[i] + timeStep * inflow[i];
            inflow[i] = 0;
        }
    }

    /** The first entries of the gradient are the adjoints of the levels. */
    private void reverseStep(double[] x, double[] level, double[] gradient) {
        for (int i = 0; i < tanks; i++) {
            inflowBar[i] = timeStep * gradient[i];
        }
        for (int p = 0; p < from.length; p++) {
            double head = level[from[p]] - level[to[p]];
            double inverse = 1 / (1 + head * head);
            double numeratorBar = (inflowBar[to[p]] - inflowBar[from[p]]) * inverse;
            double headBar = numeratorBar * x[tanks + p] * (1 - 2 * head * head * inverse);
            gradient[tanks + p] += numeratorBar * head;
            gradient[from[p]] += headBar;
            gradient[to[p]] -= headBar;
        }
    }
}
