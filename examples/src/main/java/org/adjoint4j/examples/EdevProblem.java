package org.adjoint4j.examples;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.adjoint4j.Differentiable;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;

/** The quadratics of Gilbert and Lemaréchal (1989), §3.4: ½ Σ wᵢ (xᵢ − 1)² in 500 variables, each from two starts. */
enum EdevProblem {
    EDEVB_1(i -> i, i -> 0, 1e-5),
    EDEVB_2(i -> i, i -> 1 + Math.pow(100.0 / i, 4), 1e-5),
    EDEVH_1(i -> 1.0 / i, i -> 0, 1e-10),
    EDEVH_2(i -> 1.0 / i, i -> 1 + Math.pow(i / 100.0, 4), 1e-10);

    @SuppressWarnings("ImmutableEnumChecker") // never written
    private final double[] weights;

    @SuppressWarnings("ImmutableEnumChecker")
    private final double[] start;

    private final double target;

    EdevProblem(IntToDoubleFunction weight, IntToDoubleFunction start, double target) {
        this.weights = IntStream.rangeClosed(1, 500).mapToDouble(weight).toArray();
        this.start = IntStream.rangeClosed(1, 500).mapToDouble(start).toArray();
        this.target = target;
    }

    @Differentiable
    static double quadratic(double[] x, double[] weights) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += weights[i] * (x[i] - 1) * (x[i] - 1);
        }
        return sum / 2;
    }

    /** Runs as the paper does: only the target ends the run, and the first step expects f to fall to zero. */
    Result solve(Solver solver) {
        double[] w = weights;
        return Optim.minimizer()
                .solver(solver)
                .gradientTolerance(0)
                .targetValue(target)
                .expectedDecrease(quadratic(start, w))
                .minimize(x -> quadratic(x, w), start);
    }

    @Override
    public String toString() {
        return name().replace('_', '.');
    }
}
