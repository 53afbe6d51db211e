package org.adjoint4j.rivals;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.hipparchus.analysis.differentiation.Gradient;

/**
 * Hipparchus's forward mode, on the workloads that have few variables. Takes a workload's name and a number of seconds,
 * reads the problem, and prints the nanoseconds of a gradient and then the gradient.
 */
public final class HipparchusGradient {
    private final Map<String, double[][]> problem = new HashMap<>();
    private volatile double[] gradient = {};

    private HipparchusGradient(String text) {
        for (Iterator<String> words = Arrays.asList(text.split("\\s+")).iterator(); words.hasNext(); ) {
            String name = words.next();
            double[][] matrix = new double[Integer.parseInt(words.next())][Integer.parseInt(words.next())];
            for (double[] row : matrix) {
                Arrays.setAll(row, column -> Double.parseDouble(words.next()));
            }
            problem.put(name, matrix);
        }
    }

    public static void main(String[] arguments) throws IOException {
        new HipparchusGradient(new String(System.in.readAllBytes(), UTF_8))
                .time(arguments[0], Double.parseDouble(arguments[1]));
    }

    private void time(String name, double seconds) {
        Function<Gradient[], Gradient> workload = switch (name) {
            case "loops" -> this::loops;
            case "logistic" -> this::logistic;
            case "det-minors" -> a -> minor(a, (int) number("n"), 0, (1 << (int) number("n")) - 1);
            case "llsq" -> this::polynomialFit;
            case "lorenz96" -> this::lorenz96;
            default -> throw new IllegalArgumentException("no workload " + name);
        };
        double[] point = problem.get("x")[0];
        System.out.println(Timing.nanosPerCall(seconds, () -> {
            Gradient[] x = new Gradient[point.length];
            Arrays.setAll(x, i -> Gradient.variable(x.length, i, point[i]));
            gradient = workload.apply(x).getGradient();
        }));
        Arrays.stream(gradient).forEach(System.out::println);
    }

    private double number(String name) {
        return problem.get(name)[0][0];
    }

    private Gradient loops(Gradient[] x) {
        int rounds = (int) Math.pow(number("ntimes"), 3);
        Gradient f = x[0].newInstance(0);
        for (int round = 0; round < rounds; round++) {
            for (Gradient r : x) {
                f = f.add(r.multiply(r));
            }
        }
        return f;
    }

    private Gradient logistic(Gradient[] w) {
        double[][] features = problem.get("features");
        double[] labels = problem.get("labels")[0];
        Gradient zero = w[0].newInstance(0);
        Gradient loss = zero;
        for (int i = 0; i < features.length; i++) {
            Gradient score = zero;
            for (int j = 0; j < w.length; j++) {
                score = score.add(w[j].multiply(features[i][j]));
            }
            loss = loss.add(score.multiply(-labels[i]).exp().log1p());
        }
        for (Gradient weight : w) {
            loss = loss.add(weight.multiply(weight).multiply(0.5));
        }
        return loss;
    }

    private static Gradient minor(Gradient[] a, int n, int row, int columns) {
        if (row == n - 1) {
            return a[row * n + Integer.numberOfTrailingZeros(columns)];
        }
        Gradient sum = a[0].newInstance(0);
        double sign = 1;
        for (int left = columns; left != 0; left &= left - 1) {
            int column = Integer.numberOfTrailingZeros(left);
            sum = sum.add(a[row * n + column].multiply(sign).multiply(minor(a, n, row + 1, columns & ~(1 << column))));
            sign = -sign;
        }
        return sum;
    }

    private Gradient polynomialFit(Gradient[] x) {
        int n = (int) number("n");
        Gradient sum = x[0].newInstance(0);
        for (int i = 0; i < n; i++) {
            double t = -1 + 2.0 * i / (n - 1);
            Gradient residual = sum.newInstance(Math.signum(t));
            double power = 1;
            for (Gradient coefficient : x) {
                residual = residual.subtract(coefficient.multiply(power));
                power *= t;
            }
            sum = sum.add(residual.multiply(residual));
        }
        return sum.multiply(0.5);
    }

    private Gradient lorenz96(Gradient[] initial) {
        double h = number("timeStep");
        Gradient[] state = initial.clone();
        Gradient sum = state[0].newInstance(0);
        for (double[] observed : problem.get("observations")) {
            for (int step = 0; step < number("stepsPerObservation"); step++) {
                Gradient[] k1 = tendency(state);
                Gradient[] k2 = tendency(moved(state, h / 2, k1));
                Gradient[] k3 = tendency(moved(state, h / 2, k2));
                Gradient[] k4 = tendency(moved(state, h, k3));
                for (int i = 0; i < state.length; i++) {
                    state[i] = state[i].add(k1[i].add(k2[i].multiply(2))
                            .add(k3[i].multiply(2))
                            .add(k4[i])
                            .multiply(h / 6));
                }
            }
            for (int i = 0; i < state.length; i++) {
                Gradient error = state[i].subtract(observed[i]);
                sum = sum.add(error.multiply(error));
            }
        }
        return sum.multiply(0.5);
    }

    private Gradient[] tendency(Gradient[] u) {
        int n = u.length;
        double forcing = number("forcing");
        Gradient[] rate = new Gradient[n];
        Arrays.setAll(
                rate,
                i -> u[(i + 1) % n]
                        .subtract(u[(i + n - 2) % n])
                        .multiply(u[(i + n - 1) % n])
                        .subtract(u[i])
                        .add(forcing));
        return rate;
    }

    private static Gradient[] moved(Gradient[] from, double time, Gradient[] rate) {
        Gradient[] to = new Gradient[from.length];
        Arrays.setAll(to, i -> from[i].add(rate[i].multiply(time)));
        return to;
    }
}
