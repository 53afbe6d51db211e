package org.adjoint4j.benchmarks.gradbench;

import java.util.function.Function;
import java.util.function.Supplier;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;

/** A computation, which is timed, and the shaping of its result for JSON, which is not. */
record Task<T>(Supplier<T> computation, Function<T, Object> shape) {
    static <T> Task<T> of(Supplier<T> computation) {
        return new Task<>(computation, result -> result);
    }

    static Task<Double> value(ScalarFunction f, double[] x) {
        return of(() -> f.value(x));
    }

    static Task<double[]> gradient(ScalarFunction f, double[] x) {
        Adjoint adjoint = Adjoint.of(f);
        double[] gradient = new double[x.length];
        return of(() -> {
            adjoint.valueAndGradient(x, gradient);
            return gradient;
        });
    }

    Task<T> shaped(Function<T, Object> other) {
        return new Task<>(computation, other);
    }
}
