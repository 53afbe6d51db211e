package org.adjoint4j.bytecode.internal.model;

import org.adjoint4j.internal.Arguments;

/** The pieces from which a user's rules are made into a surrogate. */
public final class RuleModels {
    private RuleModels() {}

    /** The partial times a change of the argument that is zero here. */
    static double change(double partial, double argument) {
        return partial * Intrinsics.surrogate(0, argument);
    }

    static double change(double[] gradient, double[] argument) {
        Arguments.requireSameLength("the argument", argument, "the gradient that its rule returned", gradient);
        double sum = 0;
        for (int i = 0; i < argument.length; i++) {
            sum += change(gradient[i], argument[i]);
        }
        return sum;
    }

    /** The same value, which moves half as fast. */
    static double halfway(double value) {
        return Intrinsics.surrogate(value, 0.5 * value);
    }

    static double[] halfway(double[] values) {
        double[] slower = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            slower[i] = halfway(values[i]);
        }
        return slower;
    }

    static double[] constant(double[] values) {
        double[] held = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            held[i] = Intrinsics.hold(values[i]);
        }
        return held;
    }
}
