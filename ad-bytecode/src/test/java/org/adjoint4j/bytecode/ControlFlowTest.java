package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;

class ControlFlowTest {
    private static final double[] X = {0.7, -1.3, 2.1, 0.4, 1.6};

    @Test
    void countedLoopsOfEveryShape() {
        Differences.check(
                x -> {
                    double s = 1;
                    for (int i = x.length - 1; i >= 0; i -= 2) {
                        s = Math.sin(s * x[i]);
                    }
                    for (int i = 0, j = x.length - 1; i < j; i++, j--) {
                        s += s * x[i] * x[j];
                    }
                    for (long k = 1; k <= 3; k++) {
                        s = s * x[(int) k] + k;
                    }
                    for (int i = 3; i < 3; i++) {
                        s *= x[i];
                    }
                    for (int i = 1; i < 20; i *= 3) {
                        s = Math.cos(s) * x[i % x.length];
                    }
                    return s;
                },
                X);
    }

    @Test
    void tripCountsThatDependOnX() {
        ScalarFunction f = x -> {
            double root = x[0] + x[1];
            do {
                root = 0.5 * (root + x[0] / root);
            } while (Math.abs(root * root - x[0]) > 1e-3);
            while (root > 1) {
                root /= 1 + x[1] * x[1];
            }
            return root;
        };
        Adjoint adjoint = Adjoint.of(f);
        Differences.check(f, adjoint, 30, 0.9);
        Differences.check(f, adjoint, 0.3, 0.2);
    }

    @Test
    void aCounterOfTypeDouble() {
        Differences.check(
                x -> {
                    double area = 0;
                    for (double t = x[0]; t < x[2]; t += x[3]) {
                        area += x[3] * Math.exp(-t * t);
                    }
                    return area;
                },
                X);
    }

    @Test
    void labelledBreakAndContinue() {
        Differences.check(
                x -> {
                    double s = 0.5;
                    rows:
                    for (int i = 0; i < x.length; i++) {
                        for (int j = 0; j < x.length; j++) {
                            if (j > i) {
                                continue rows;
                            }
                            s = Math.tanh(s) + x[i] * x[j];
                            if (i == 3 && j == 1) {
                                break rows;
                            }
                        }
                        s *= x[0];
                    }
                    return s;
                },
                X);
    }

    @Test
    @SuppressWarnings({"fallthrough", "FallThrough", "StatementSwitchToExpressionSwitch"})
    void switchesWithFallThrough() {
        Differences.check(
                x -> {
                    double s = 1;
                    for (int i = 0; i < 9; i++) {
                        switch (i * i) {
                            case 0:
                                s *= x[0];
                            case 1:
                                s += x[1] * s;
                                break;
                            case 49:
                                continue;
                            default:
                                s = Math.sin(s + x[i % 5]);
                        }
                        s += switch (i % 3) {
                            case 0 -> x[2];
                            case 1 -> s * x[3];
                            default -> -1;
                        };
                    }
                    return s;
                },
                X);
    }

    @Test
    void anEarlyReturnReversesOnlyWhatRan() {
        ScalarFunction f = x -> {
            double product = 1;
            for (double value : x) {
                if (value < 0) {
                    return product * value * value;
                }
                product *= Math.sqrt(value);
            }
            return product;
        };
        Adjoint adjoint = Adjoint.of(f);
        Differences.check(f, adjoint, -1, 2, 3);
        Differences.check(f, adjoint, 1, 2, -3);
        Differences.check(f, adjoint, 1, 2, 3);
    }

    @Test
    void aRunningMaximumPassesItsAdjointToTheWinner() {
        Adjoint adjoint = Adjoint.of(x -> {
            double largest = x[0];
            double smallest = x[0];
            for (int i = 1; i < x.length; i++) {
                if (x[i] > largest) {
                    largest = x[i];
                }
                smallest = x[i] < smallest ? x[i] : smallest;
            }
            return largest * largest + 3 * smallest;
        });
        assertThat(adjoint.gradient(new double[] {1, 5, 5, -2, 0})).containsExactly(0, 10, 0, 3, 0);
        assertThat(adjoint.gradient(new double[] {4, 4})).containsExactly(11, 0);
        assertThat(adjoint.gradient(new double[] {4})).containsExactly(11);
    }

    private static double even(double[] x, int depth) {
        return depth == 0 ? x[0] : Math.sin(odd(x, depth - 1)) * x[depth % x.length];
    }

    private static double odd(double[] x, int depth) {
        return depth == 0 ? x[1] : even(x, depth - 1) + even(x, depth / 2) * x[2];
    }

    private static void halve(double[] values, int from, int to) {
        if (to - from > 1) {
            int middle = (from + to) / 2;
            halve(values, from, middle);
            halve(values, middle, to);
            values[from] *= Math.cos(values[middle]);
        }
    }

    @Test
    void recursionMutualAndInPlace() {
        Differences.check(x -> even(x, 9), X);
        Differences.check(
                x -> {
                    halve(x, 0, x.length);
                    return x[0];
                },
                X);
    }

    @Test
    void millionsOfDependentSteps() {
        int steps = 3_000_000;
        double[] gradient = Adjoint.of(x -> {
                    double s = x[0];
                    for (int i = 0; i < steps; i++) {
                        s *= x[1];
                    }
                    return s;
                })
                .gradient(new double[] {2, 1});
        assertThat(gradient).containsExactly(1, 2.0 * steps);
    }
}
