package org.adjoint4j.benchmarks.taped;

import java.util.function.BiConsumer;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.benchmarks.workloads.Data;

/** The workloads that integrate by the classical Runge-Kutta method. */
final class Trajectories {
    private Trajectories() {}

    static DoubleVar lastComponent(DoubleVar[] x, int steps) {
        DoubleVar[] y = Vectors.constants(new double[x.length]);
        integrate(y, steps, 2.0 / steps, (u, slope) -> {
            slope[0] = x[0];
            for (int i = 1; i < x.length; i++) {
                slope[i] = x[i].times(u[i - 1]);
            }
        });
        return y[y.length - 1];
    }

    static DoubleVar lorenz96(DoubleVar[] initial, Data data) {
        double forcing = data.number("forcing");
        DoubleVar[] state = initial.clone();
        DoubleVar sum = Vectors.ZERO;
        for (double[] observed : data.matrix("observations")) {
            integrate(
                    state,
                    data.integer("stepsPerObservation"),
                    data.number("timeStep"),
                    (u, rate) -> tendency(u, forcing, rate));
            for (int i = 0; i < state.length; i++) {
                DoubleVar error = state[i].minus(observed[i]);
                sum = sum.plus(error.times(error));
            }
        }
        return sum.times(0.5);
    }

    private static void tendency(DoubleVar[] u, double forcing, DoubleVar[] rate) {
        int n = u.length;
        rate[0] = u[1].minus(u[n - 2]).times(u[n - 1]).minus(u[0]).plus(forcing);
        rate[1] = u[2].minus(u[n - 1]).times(u[0]).minus(u[1]).plus(forcing);
        for (int i = 2; i < n - 1; i++) {
            rate[i] = u[i + 1].minus(u[i - 2]).times(u[i - 1]).minus(u[i]).plus(forcing);
        }
        rate[n - 1] = u[0].minus(u[n - 3]).times(u[n - 2]).minus(u[n - 1]).plus(forcing);
    }

    private static void integrate(DoubleVar[] y, int steps, double h, BiConsumer<DoubleVar[], DoubleVar[]> slope) {
        int n = y.length;
        DoubleVar[] trial = new DoubleVar[n];
        DoubleVar[] k1 = new DoubleVar[n];
        DoubleVar[] k2 = new DoubleVar[n];
        DoubleVar[] k3 = new DoubleVar[n];
        DoubleVar[] k4 = new DoubleVar[n];
        for (int step = 0; step < steps; step++) {
            slope.accept(y, k1);
            move(y, h / 2, k1, trial);
            slope.accept(trial, k2);
            move(y, h / 2, k2, trial);
            slope.accept(trial, k3);
            move(y, h, k3, trial);
            slope.accept(trial, k4);
            for (int i = 0; i < n; i++) {
                y[i] = y[i].plus(k1[i].plus(k2[i].times(2))
                        .plus(k3[i].times(2))
                        .plus(k4[i])
                        .times(h / 6));
            }
        }
    }

    private static void move(DoubleVar[] from, double time, DoubleVar[] slope, DoubleVar[] to) {
        for (int i = 0; i < from.length; i++) {
            to[i] = from[i].plus(slope[i].times(time));
        }
    }
}
