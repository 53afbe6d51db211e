package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.VectorFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointTest {
    private static final double[] X = {0.3, -0.8, 1.1, 0.5};

    private final double[] kept = new double[4];
    private final List<Double> log = new ArrayList<>();
    private int advances;

    private static void advance(int index, double[] state, double rate) {
        for (int i = 0; i < state.length; i++) {
            state[i] += 0.01 * Math.sin(rate * state[(i + 1) % state.length] + 0.001 * index);
        }
    }

    private static double plain(double[] x, int steps) {
        double[] state = x.clone();
        for (int index = 0; index < steps; index++) {
            advance(index, state, x[0] * x[1]);
        }
        return state[0] * state[state.length - 1];
    }

    private static double checkpointed(double[] x, int steps, int snapshots) {
        double[] state = x.clone();
        double rate = x[0] * x[1];
        Checkpoint.loop(steps, snapshots, state, (index, now) -> advance(index, now, rate));
        return state[0] * state[state.length - 1];
    }

    @ParameterizedTest
    @CsvSource({"0,1", "1,1", "2,1", "2,5", "7,1", "20,3", "35,3", "100,200"})
    void givesThePlainLoopsDerivatives(int steps, int snapshots) {
        Adjoint whole = Adjoint.of(x -> plain(x, steps));
        Adjoint sparing = Adjoint.of(x -> checkpointed(x, steps, snapshots));

        Differences.check(x -> checkpointed(x, steps, snapshots), sparing, X);
        Differences.assertClose(sparing.gradient(X), whole.gradient(X), 1e-14);
        Differences.assertClose(Differences.product(sparing, X, X), Differences.product(whole, X, X), 1e-14);
    }

    @Test
    void holdsAFewStatesHoweverLongTheLoop() {
        double[] x = new SplittableRandom(3).doubles(50).toArray();
        TapeReport sparing = Adjoint.of(y -> checkpointed(y, 5000, 20)).tapeReport(x);

        assertThat(sparing.peakBytes()).isBetween(20 * 400L, 24 * 400L);
        assertThat(sparing.sites().get(0).reason()).contains("snapshots");
        assertThat(sparing.sites().get(0).file()).isEqualTo("CheckpointTest.java");
    }

    @Test
    void aStepMayReadActiveArraysThatChangeLater() {
        Differences.check(
                x -> {
                    double[] state = {1, 2};
                    double[] forcing = x.clone();
                    Checkpoint.loop(12, 2, state, (index, now) -> advance(index, now, forcing[index % 4] * x[2]));
                    forcing[1] *= state[0];
                    return forcing[1] * state[1];
                },
                X);
    }

    @Test
    void aStepMayUseScratchOfItsOwnOrAddToACapturedCost() {
        Differences.check(
                x -> {
                    double[] cost = {0};
                    double[] shared = new double[x.length];
                    Checkpoint.loop(15, 3, x, (index, now) -> {
                        double[] own = now.clone();
                        advance(index, own, 2);
                        for (int i = 0; i < now.length; i++) {
                            shared[i] = own[i] * own[i];
                            now[i] = own[i] - 0.01 * shared[i / 2];
                        }
                        cost[0] += now[0] * now[1];
                    });
                    return cost[0] * x[3];
                },
                X);
    }

    @Test
    void loopsNestAndRepeat() {
        Differences.check(
                x -> {
                    double sum = 0;
                    for (int cycle = 0; cycle < 3; cycle++) {
                        Checkpoint.loop(
                                6,
                                2,
                                x,
                                (outer, now) ->
                                        Checkpoint.loop(5, 2, now, (inner, same) -> advance(outer + inner, same, 3)));
                        sum += x[cycle] * x[3];
                    }
                    return sum;
                },
                X);
    }

    @Test
    void theStateIsLeftAsAPlainCallLeavesIt() {
        ScalarFunction f = x -> {
            System.arraycopy(x, 0, kept, 0, 4);
            Checkpoint.loop(9, 2, kept, (index, now) -> advance(index, now, 2));
            return kept[0] * kept[1];
        };
        Differences.check(f, X);
        f.value(X);
        double[] plain = kept.clone();
        Adjoint.of(f).gradient(X);
        assertThat(kept).containsExactly(plain);
    }

    @Test
    void aStepWithOtherEffectsRunsOnceAndTheReportSaysWhy() {
        ScalarFunction f = x -> {
            Checkpoint.loop(30, 2, x, (index, now) -> {
                advances++;
                advance(index, now, 2);
                log.add(1.0 * index);
            });
            return x[0] * x[1];
        };
        TapeReport report = Adjoint.of(f).tapeReport(X);

        assertThat(advances).isEqualTo(30);
        assertThat(log).hasSize(30);
        assertThat(report.sites().get(0).reason()).contains("Checkpoint.loop cannot repeat this step");
        Differences.check(f, X);
    }

    @Test
    void aJacobianPassesThrough() {
        VectorFunction f = x -> {
            Checkpoint.loop(10, 2, x, (index, now) -> advance(index, now, 2));
            return x;
        };
        double[] expected = Differences.along(f::value, X, X);
        Differences.assertClose(Jacobian.of(f).times(X, X), expected, 1e-9);
        assertThat(Differences.dot(Jacobian.of(f).transposeTimes(X, X), X))
                .isCloseTo(Differences.dot(expected, X), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"-1,3,steps", "5,0,snapshot"})
    void badCountsAreArgumentErrors(int steps, int snapshots, String named) {
        assertThatThrownBy(
                        () -> Adjoint.of(x -> checkpointed(x, steps, snapshots)).gradient(X))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(named);
    }
}
