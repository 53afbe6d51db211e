package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.Derivative;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;

/** The line to be found in each function ends in a comment that says so. */
class FindNaNTest {
    private static NaNOrigin find(ScalarFunction f, double... x) {
        NaNOrigin origin = Adjoint.of(f).findNaN(x).orElseThrow();
        assertThat(origin.file()).as("%s", origin).isEqualTo("FindNaNTest.java");
        try {
            List<String> lines = Files.readAllLines(Path.of("src/test/java/org/adjoint4j/bytecode", origin.file()));
            assertThat(lines.get(origin.line() - 1))
                    .as("%s", origin)
                    .endsWith(origin.inReverseSweep() ? "// reverse" : "// forward");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return origin;
    }

    private static double length(double squared) {
        return Math.sqrt(squared); // forward
    }

    private static double throughMemory(double[] x) {
        double[] roots = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            roots[i] = length(x[i] - 1);
        }
        List<Double> boxes = new ArrayList<>();
        for (double root : roots.clone()) {
            boxes.add(root);
        }
        return Math.exp(boxes.get(0) + boxes.get(1) + boxes.get(x.length - 1));
    }

    @Test
    void followsANaNThroughArraysBoxesAndCalls() {
        NaNOrigin origin = find(FindNaNTest::throughMemory, 5, -1, -7);

        assertThat(origin.operands()).containsExactly(-2.0);
        assertThat(origin.result()).isNaN();
        assertThat(origin.toString().lines())
                .satisfiesExactly(
                        line -> assertThat(line).endsWith(": sqrt(-2.0) is NaN, where squared = -2.0"),
                        line -> assertThat(line)
                                .contains("FindNaNTest.length (", "called by FindNaNTest.throughMemory"),
                        line -> assertThat(line).endsWith("the value is NaN"));
        assertThat(Adjoint.of(FindNaNTest::throughMemory).findNaN(new double[] {5, 2}))
                .isEmpty();
    }

    @Test
    void blamesTheInfinityBehindANaN() {
        NaNOrigin origin = find(
                x -> {
                    double e = Math.exp(x[0]); // forward
                    return e / (1 + e);
                },
                1000);

        assertThat(origin.operands()).containsExactly(1000.0);
        assertThat(origin.result()).isInfinite();
    }

    private static double withHarmlessOnes(double[] x) {
        double sum = 0;
        double best = Double.NEGATIVE_INFINITY;
        for (double a : x) {
            double unused = Math.log(a - 100);
            best = Math.max(best, a > 100 ? unused : a);
            sum += 0 * Math.sqrt(a - Math.abs(a)) + Math.min(1, 1 / Math.floor(a / 100));
            sum += 1 / (a - 2); // forward
        }
        return sum + best;
    }

    @Test
    void passesOverThoseThatNeverReachTheResult() {
        assertThat(find(FindNaNTest::withHarmlessOnes, 1, 2, 3).operands()).containsExactly(1.0, 0.0);
        assertThat(Adjoint.of(FindNaNTest::withHarmlessOnes).findNaN(new double[] {1, 3}))
                .isEmpty();
    }

    @Test
    void findsAnInfiniteDerivativeOfAFiniteValue() {
        NaNOrigin origin = find(
                x -> {
                    double harmless = Math.sqrt(x[0] * x[0]);
                    double[] t = {Math.acos(x[1])}; // reverse
                    return harmless + Math.exp(t[0]);
                },
                0,
                1);

        assertThat(origin.toString()).contains("the derivative of acos(1.0) is -Infinity", "gradient[1]");
    }

    @Test
    void findsAnOverflowInTheChainRule() {
        NaNOrigin byVariable = find(
                x -> {
                    double small = x[0] * x[1]; // reverse
                    return small * x[2];
                },
                1e-300,
                1e200,
                1e200);
        assertThat(byVariable.operands()).containsExactly(1e200, 1e200);
        find(
                x -> {
                    double a = Math.sin(x[0]);
                    double b = a * 1e200; // reverse
                    return b * x[1];
                },
                1e-300,
                1e200);
    }

    @Test
    void findsAForwardInfinityThatSpoilsOnlyTheGradient() {
        find(
                x -> {
                    double pole = 1 / Math.floor(x[1]); // forward
                    double y = pole * x[0];
                    return Math.atan2(y, y);
                },
                1,
                0.5);
    }

    private static double weighted(double[] x, double[][] table) {
        double sum = 0;
        for (int row = 0; row < table.length; row++) {
            sum += x[0] * table[row][1]; // forward
        }
        return sum;
    }

    @Test
    void findsAHoleInTheData() {
        double[][] table = {{1, 2}, {3, Double.NaN}};

        assertThat(find(x -> weighted(x, table), 1).toString()).contains("table[row][1] holds NaN");
    }

    private static double descend(double a, int depth) {
        if (depth == 0) {
            return Math.log(a); // forward
        }
        return descend(a - 1, depth - 1) + descend(a, 0);
    }

    @Test
    void followsRecursionAndCheckpoints() {
        assertThat(find(x -> descend(x[0], 3), 2.5).operands()).containsExactly(-0.5);
        NaNOrigin origin = find(
                x -> {
                    double[] state = x.clone();
                    Checkpoint.loop(50, 3, state, (step, s) -> {
                        s[1] += Math.cbrt(s[0]); // reverse
                        s[0] -= 1;
                    });
                    return state[0] + state[1];
                },
                20,
                0);
        assertThat(origin.operands()).containsExactly(0.0);
    }

    @Test
    void findsAConstant() {
        NaNOrigin origin = find(
                x -> {
                    double a = x[0] < 0 ? Double.POSITIVE_INFINITY : Math.log(x[0]); // forward
                    return 2 * a;
                },
                -1);

        assertThat(origin.toString()).contains("the constant Infinity");
        assertThat(Adjoint.of(x -> Double.NaN).findNaN(new double[1])).isPresent();
    }

    static double ruled(double a) {
        return a;
    }

    @Derivative(of = "ruled")
    static double ruledSlope(double a) {
        return 1 / a;
    }

    @Test
    void namesAUsersRule() {
        ScalarFunction f = x -> 3 * ruled(x[0]); // reverse

        assertThat(find(f, 0).toString()).contains("ruledSlope(0.0) is Infinity");
    }

    @Test
    void evaluatesOnceAndLeavesTheAdjointAsItWas() {
        int[] calls = {0};
        Adjoint f = Adjoint.of(x -> ++calls[0] * Math.sqrt(x[0]));

        assertThat(f.findNaN(new double[] {0})).isPresent();
        assertThat(calls).containsExactly(1);
        assertThat(f.gradient(new double[] {0})).containsExactly(Double.POSITIVE_INFINITY);
    }
}
