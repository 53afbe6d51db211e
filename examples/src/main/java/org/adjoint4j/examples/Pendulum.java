package org.adjoint4j.examples;

import org.adjoint4j.Differentiable;

/** A function that is small enough to show beside its adjoint. */
final class Pendulum {
    private Pendulum() {}

    /** Returns how far a pendulum that starts at angle x[0] with speed x[1] swings past the vertical, squared. */
    @Differentiable
    static double overshoot(double[] x) {
        double angle = x[0];
        double speed = x[1];
        for (int k = 0; k < 100; k++) {
            speed -= 0.01 * Math.sin(angle);
            angle += 0.01 * speed;
        }
        if (angle < 0) {
            return angle * angle;
        }
        return 0;
    }
}
