package org.adjoint4j.benchmarks.gradbench;

import static org.adjoint4j.benchmarks.gradbench.Input.ANY;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.benchmarks.workloads.GaussianMixture;
import org.adjoint4j.benchmarks.workloads.LogSumExp;
import org.adjoint4j.benchmarks.workloads.Lstm;
import org.adjoint4j.benchmarks.workloads.MinorsDeterminant;
import org.adjoint4j.benchmarks.workloads.PolynomialFit;
import org.adjoint4j.benchmarks.workloads.RungeKutta;

/** The table of evals, each of which turns an input into the task of its objective or of its derivative. */
final class Evals {
    private interface Reader {
        Task<?> task(Input input, boolean derivative);
    }

    private record Eval(String objective, String derivative, Reader reader) {}

    /** Expansion in minors takes ell! steps. GradBench goes up to 11. */
    private static final int LARGEST_DETERMINANT = 13;

    private static final int LARGEST_DIMENSION = 10_000;

    private static final Map<String, Eval> EVALS = new TreeMap<>(Map.of(
            "hello", new Eval("square", "double", Evals::hello),
            "llsq", new Eval("primal", "gradient", Evals::llsq),
            "lse", new Eval("primal", "gradient", Evals::lse),
            "det", new Eval("primal", "gradient", Evals::det),
            "ode", new Eval("primal", "gradient", Evals::ode),
            "gmm", new Eval("objective", "jacobian", Evals::gmm),
            "lstm", new Eval("objective", "jacobian", Evals::lstm),
            "ba", new Eval("objective", "jacobian", BundleAdjustment::task),
            "kmeans", new Eval("cost", "dir", KMeans::task)));

    private Evals() {}

    static void require(String module) {
        eval(module);
    }

    static Task<?> task(String module, String function, Input input) {
        Eval eval = eval(module);
        List<String> functions = List.of(eval.objective, eval.derivative);
        if (!functions.contains(function)) {
            throw new IllegalArgumentException(module + " has no function '" + function + "', only " + functions);
        }
        return eval.reader.task(input, function.equals(eval.derivative));
    }

    private static Eval eval(String module) {
        Eval eval = EVALS.get(module);
        if (eval == null) {
            throw new IllegalArgumentException(
                    "the eval '" + module + "' is not implemented; these are: " + EVALS.keySet());
        }
        return eval;
    }

    private static Task<?> scalar(ScalarFunction f, double[] x, boolean derivative) {
        return derivative ? Task.gradient(f, x) : Task.value(f, x);
    }

    private static Task<?> hello(Input input, boolean derivative) {
        ScalarFunction square = x -> x[0] * x[0];
        double[] point = {input.number()};
        return derivative ? Task.gradient(square, point).shaped(gradient -> gradient[0]) : Task.value(square, point);
    }

    private static Task<?> llsq(Input input, boolean derivative) {
        int n = input.integer("n", 2, Integer.MAX_VALUE);
        return scalar(x -> PolynomialFit.squaredError(x, n), input.vector("x", ANY), derivative);
    }

    private static Task<?> lse(Input input, boolean derivative) {
        return scalar(LogSumExp::of, input.vector("x", ANY), derivative);
    }

    private static Task<?> det(Input input, boolean derivative) {
        int ell = input.integer("ell", 1, LARGEST_DETERMINANT);
        return scalar(a -> MinorsDeterminant.determinant(a, ell), input.vector("A", ell * ell), derivative);
    }

    private static Task<?> ode(Input input, boolean derivative) {
        double[] rates = input.vector("x", ANY);
        int steps = input.integer("s", 1, Integer.MAX_VALUE);
        return derivative
                ? Task.gradient(x -> RungeKutta.lastComponent(x, steps), rates)
                : Task.of(() -> RungeKutta.solution(rates, steps));
    }

    private static Task<?> gmm(Input input, boolean derivative) {
        int d = input.integer("d", 1, LARGEST_DIMENSION);
        int k = input.integer("k", 1, Integer.MAX_VALUE);
        int below = d * (d - 1) / 2;
        double[][] points = input.matrix("x", input.integer("n", 1, Integer.MAX_VALUE), d);
        GaussianMixture mixture =
                new GaussianMixture(points, k, input.integer("m", -1, LARGEST_DIMENSION), input.number("gamma"));
        double[] x = Matrices.flatten(
                new double[][] {input.vector("alpha", k)},
                input.matrix("mu", k, d),
                input.matrix("q", k, d),
                input.matrix("l", k, below));
        return derivative
                ? Task.gradient(mixture::logPosterior, x)
                        .shaped(gradient -> new TreeMap<>(Map.of(
                                "alpha", Arrays.copyOf(gradient, k),
                                "mu", Matrices.rows(gradient, k, k, d),
                                "q", Matrices.rows(gradient, k + k * d, k, d),
                                "l", Matrices.rows(gradient, k + 2 * k * d, k, below))))
                : Task.value(mixture::logPosterior, x);
    }

    private static Task<?> lstm(Input input, boolean derivative) {
        double[][] extra = input.matrix("extra_params", 3, ANY);
        int width = extra[0].length;
        double[][] main = input.matrix("main_params", ANY, 4 * width);
        double[][] sequence = input.matrix("sequence", ANY, width);
        if (main.length % 2 != 0 || sequence.length < 2) {
            throw new IllegalArgumentException(
                    "'main_params' must have two rows for each layer, and 'sequence' at least two");
        }
        Lstm lstm = new Lstm(input.matrix("state", main.length, width), sequence);
        return scalar(lstm::loss, Matrices.flatten(main, extra), derivative);
    }
}
