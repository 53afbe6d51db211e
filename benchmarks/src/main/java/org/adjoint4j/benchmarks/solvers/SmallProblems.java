package org.adjoint4j.benchmarks.solvers;

import static org.adjoint4j.benchmarks.solvers.TestProblem.table;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Problems with few variables that are hard because of their units, their valleys or their plateaus. */
final class SmallProblems {
    private static final int SAMPLES = 40;

    private interface Curve {
        double at(double[] b, double t);
    }

    private SmallProblems() {}

    static List<TestProblem> all() {
        return List.of(
                TestProblem.of("beale", SmallProblems::beale, 1, 1),
                TestProblem.of(
                        "brown-scaled", x -> square(x[0] - 1e6) + square(x[1] - 2e-6) + square(x[0] * x[1] - 2), 1, 1),
                TestProblem.of("brown-dennis", SmallProblems::brownDennis, 25, 5, -5, -1),
                TestProblem.of("powell-scaled", SmallProblems::powellScaled, 0, 1),
                TestProblem.of("jennrich", SmallProblems::jennrich, 0.3, 0.4),
                TestProblem.of("watson", SmallProblems::watson, new double[12]),
                TestProblem.of("chebyquad", SmallProblems::chebyquad, table(10, i -> (i + 1) / 11.0)),
                fit("arrhenius", (b, t) -> b[0] * Math.exp(-b[1] / (8.314 * t)), 300, 400, v(2e9, 6e4), v(1e8, 5e4)),
                fit("saturation", (b, t) -> b[0] * t / (b[1] + t), 1e-6, 1e-3, v(4e-8, 7e-5), v(1e-7, 1e-3)),
                fit(
                        "dose",
                        (b, t) -> b[0] + b[1] / (1 + Math.pow(t / b[2], b[3])),
                        1,
                        900,
                        v(5, 2e3, 120, 2.5),
                        v(1, 1e3, 300, 1)),
                fit(
                        "gompertz",
                        (b, t) -> b[0] * Math.exp(-b[1] * Math.exp(-b[2] * t)),
                        0,
                        200,
                        v(8e4, 9, 0.03),
                        v(5e4, 1, 0.1)),
                fit(
                        "ringing",
                        (b, t) -> b[0] * Math.exp(-b[1] * t) * Math.sin(b[2] * t + b[3]),
                        0,
                        0.01,
                        v(3, 250, 1900, 0.4),
                        v(1, 100, 1700, 0)),
                fit(
                        "resonance",
                        (b, t) -> b[0] + b[1] / (1 + square((t - b[2]) / b[3])),
                        1500,
                        1700,
                        v(0.02, 0.7, 1612, 9),
                        v(0, 1, 1590, 30)),
                fit("power-law", (b, t) -> b[0] * Math.pow(t, b[1]) + b[2], 10, 1e5, v(3e-3, 1.4, 500), v(1, 1, 0)),
                fit(
                        "two-decays",
                        (b, t) -> b[0] * Math.exp(-b[1] * t) + b[2] * Math.exp(-b[3] * t),
                        0,
                        3000,
                        v(900, 0.01, 150, 8e-4),
                        v(500, 0.1, 500, 1e-3)),
                fit("diode", (b, t) -> b[0] * (Math.exp(t / b[1]) - 1), 0.4, 0.7, v(1e-11, 0.034), v(1e-9, 0.05)),
                fit(
                        "rational",
                        (b, t) -> (b[0] + b[1] * t) / (1 + t * (b[2] + t * b[3])),
                        0,
                        800,
                        v(2, 0.4, 3e-3, 5e-5),
                        v(1, 1, 1e-2, 1e-5)),
                fit(
                        "polynomial",
                        SmallProblems::polynomial,
                        0,
                        500,
                        v(3, -0.2, 4e-3, -2e-5, 4e-8, -3e-11),
                        new double[6]),
                counts(20),
                counts(120));
    }

    private static double[] v(double... entries) {
        return entries;
    }

    private static double square(double a) {
        return a * a;
    }

    /** Least squares on samples of a curve, with 1% of noise. */
    private static TestProblem fit(String name, Curve curve, double from, double to, double[] truth, double[] start) {
        Random random = new Random(1);
        double[] times = table(SAMPLES, k -> from + (to - from) * k / (SAMPLES - 1));
        double[] values = table(SAMPLES, k -> curve.at(truth, times[k]) * (1 + 0.01 * random.nextGaussian()));
        return TestProblem.of(name, b -> misfit(curve, b, times, values), start);
    }

    private static double misfit(Curve curve, double[] b, double[] times, double[] values) {
        double sum = 0;
        for (int k = 0; k < times.length; k++) {
            sum += square(curve.at(b, times[k]) - values[k]);
        }
        return sum;
    }

    private static double polynomial(double[] b, double t) {
        double sum = 0;
        for (int i = b.length - 1; i >= 0; i--) {
            sum = sum * t + b[i];
        }
        return sum;
    }

    /** Poisson regression on correlated features that are not centred, in units from 1e-3 to 1e3. */
    private static TestProblem counts(int features) {
        Random random = new Random(2);
        double[] units = table(features, j -> Math.pow(10, 6 * random.nextDouble() - 3));
        double[][] rows = new double[3 * features][];
        Arrays.setAll(rows, k -> {
            double common = random.nextGaussian();
            return table(features, j -> units[j] * (5 + common + 0.1 * random.nextGaussian()));
        });
        double[] counts = table(rows.length, k -> 1 + random.nextInt(9));
        return TestProblem.of("counts-" + features, w -> poissonLoss(w, rows, counts), new double[features]);
    }

    private static double poissonLoss(double[] w, double[][] rows, double[] counts) {
        double sum = 0;
        for (int k = 0; k < rows.length; k++) {
            double score = 0;
            for (int j = 0; j < w.length; j++) {
                score += w[j] * rows[k][j];
            }
            sum += Math.exp(score) - counts[k] * score;
        }
        return sum;
    }

    // The rest are from Moré, Garbow and Hillstrom (1981).

    private static double beale(double[] x) {
        return square(1.5 - x[0] * (1 - x[1]))
                + square(2.25 - x[0] * (1 - square(x[1])))
                + square(2.625 - x[0] * (1 - x[1] * square(x[1])));
    }

    private static double powellScaled(double[] x) {
        return square(1e4 * x[0] * x[1] - 1) + square(Math.exp(-x[0]) + Math.exp(-x[1]) - 1.0001);
    }

    private static double brownDennis(double[] x) {
        double sum = 0;
        for (int i = 1; i <= 20; i++) {
            double t = i / 5.0;
            sum += square(square(x[0] + t * x[1] - Math.exp(t)) + square(x[2] + x[3] * Math.sin(t) - Math.cos(t)));
        }
        return sum;
    }

    private static double jennrich(double[] x) {
        double sum = 0;
        for (int i = 1; i <= 10; i++) {
            sum += square(2 + 2 * i - Math.exp(i * x[0]) - Math.exp(i * x[1]));
        }
        return sum;
    }

    private static double watson(double[] x) {
        double sum = square(x[0]) + square(x[1] - square(x[0]) - 1);
        for (int i = 1; i <= 29; i++) {
            double slope = 0;
            for (int j = x.length - 1; j >= 1; j--) {
                slope = slope * (i / 29.0) + j * x[j];
            }
            sum += square(slope - square(polynomial(x, i / 29.0)) - 1);
        }
        return sum;
    }

    private static double chebyquad(double[] x) {
        double[] means = new double[x.length];
        for (double node : x) {
            double before = 1;
            double value = 2 * node - 1;
            for (int k = 0; k < x.length; k++) {
                means[k] += value / x.length;
                double next = 2 * (2 * node - 1) * value - before;
                before = value;
                value = next;
            }
        }
        double sum = 0;
        for (int k = 1; k <= x.length; k++) {
            sum += square(means[k - 1] + (k % 2 == 0 ? 1.0 / (k * k - 1) : 0));
        }
        return sum;
    }
}
