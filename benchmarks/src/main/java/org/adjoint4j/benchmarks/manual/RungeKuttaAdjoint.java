package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/**
 * A step's eight loops are fused into one, with each stage's left neighbour in a register, so the five scratch arrays
 * and their adjoints vanish. The inputs of the four stages are stored.
 */
final class RungeKuttaAdjoint implements ManualAdjoint {
    private static final int STAGES = 4;

    private final double h;
    private final double[] y;
    private final double[] yBar;
    /** For each step and component, the left neighbour's input to each stage; that of the first component is 1. */
    private final double[][] inputs;

    RungeKuttaAdjoint(int n, int steps) {
        h = 2.0 / steps;
        y = new double[n];
        yBar = new double[n];
        inputs = new double[steps][STAGES * n];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arrays.fill(y, 0);
        for (double[] stored : inputs) {
            step(x, y, h, stored);
        }
        Arrays.fill(gradient, 0);
        Arrays.fill(yBar, 0);
        yBar[y.length - 1] = 1;
        for (int step = inputs.length - 1; step >= 0; step--) {
            reverseStep(x, gradient, yBar, h, inputs[step]);
        }
        return y[y.length - 1];
    }

    private static void step(double[] x, double[] y, double h, double[] stored) {
        double half = h / 2;
        double sixth = h / 6;
        double u1 = 1;
        double u2 = 1;
        double u3 = 1;
        double u4 = 1;
        for (int i = 0; i < x.length; i++) {
            double rate = x[i];
            double here = y[i];
            stored[STAGES * i] = u1;
            stored[STAGES * i + 1] = u2;
            stored[STAGES * i + 2] = u3;
            stored[STAGES * i + 3] = u4;
            double k1 = rate * u1;
            double k2 = rate * u2;
            double k3 = rate * u3;
            double k4 = rate * u4;
            u1 = here;
            u2 = here + half * k1;
            u3 = here + half * k2;
            u4 = here + h * k3;
            y[i] = here + sixth * (k1 + 2 * k2 + 2 * k3 + k4);
        }
    }

    private static void reverseStep(double[] x, double[] gradient, double[] yBar, double h, double[] stored) {
        double half = h / 2;
        double third = h / 3;
        double sixth = h / 6;
        double u1Bar = 0;
        double u2Bar = 0;
        double u3Bar = 0;
        double u4Bar = 0;
        for (int i = x.length - 1; i >= 0; i--) {
            double rate = x[i];
            double hereBar = yBar[i];
            double k4Bar = sixth * hereBar;
            double k3Bar = third * hereBar + h * u4Bar;
            double k2Bar = third * hereBar + half * u3Bar;
            double k1Bar = k4Bar + half * u2Bar;
            yBar[i] = hereBar + ((u1Bar + u2Bar) + (u3Bar + u4Bar));
            gradient[i] += (k1Bar * stored[STAGES * i] + k2Bar * stored[STAGES * i + 1])
                    + (k3Bar * stored[STAGES * i + 2] + k4Bar * stored[STAGES * i + 3]);
            u1Bar = rate * k1Bar;
            u2Bar = rate * k2Bar;
            u3Bar = rate * k3Bar;
            u4Bar = rate * k4Bar;
        }
    }
}
