package org.adjoint4j.bytecode.internal.generate;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.jspecify.annotations.Nullable;

/** One reverse sweep: the gradient of a scalar function, or that of a weighted sum of a vector function's outputs. */
public class Gradient extends Mode {
    private final double[] gradient;
    private final @Nullable UnaryOperator<double[]> weights;

    /** {@code weights} is shown the outputs before the sweep can change them, and is null for a scalar function. */
    public Gradient(double[] gradient, @Nullable UnaryOperator<double[]> weights) {
        this.gradient = gradient;
        this.weights = weights;
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        Strategy strategy = Strategy.gradient(variant.speculative());
        return program.pipeline().reverse(strategy).finish(variant);
    }

    @Override
    protected double[] seed(Program program, double[] x) {
        Arrays.fill(gradient, 0);
        return gradient;
    }

    @Override
    public void prepare(Frame frame, Compiled code) {
        frame.weights = weights;
    }

    @Override
    protected boolean finish(double[] shadow) {
        return hasNoNaN(gradient);
    }
}
