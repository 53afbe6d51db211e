package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The functions here advance a simulated clock, so their true costs are known and the machine's speed is not used. */
class GradientCostTest {
    private static final long MILLISECOND = 1_000_000;
    private static final long SECOND = 1000 * MILLISECOND;
    private static final long CLOCK_READING = 25;

    private long now;
    private long compilerBusyUntil;
    private long heapGrowsUntil;

    private WarmUpWatch watch() {
        return new WarmUpWatch(() -> Math.min(now, compilerBusyUntil), () -> Math.min(now, heapGrowsUntil) / 10);
    }

    private ScalarFunction taking(LongSupplier nanos) {
        return x -> {
            now += nanos.getAsLong();
            return 1;
        };
    }

    private static Objective objective(ScalarFunction f) {
        return new Objective() {
            @Override
            public double value(double[] x) {
                throw new AssertionError("the plain function is the baseline");
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                return f.value(x);
            }
        };
    }

    private GradientCost measure(ScalarFunction plain, ScalarFunction withGradient, double... x) {
        return GradientCost.measure(plain, objective(withGradient), x, () -> now += CLOCK_READING, this::watch);
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 700, 90_000, 30 * MILLISECOND})
    void findsTheRatioAtAnyScaleWithinTwoSeconds(long nanos) {
        GradientCost cost = measure(taking(() -> nanos), taking(() -> 3 * nanos), 1.0);

        assertThat(cost.kappa()).isCloseTo(3, withinPercentage(0.1));
        assertThat(cost.valueNanos()).isCloseTo((double) nanos, withinPercentage(0.1));
        assertThat(cost.gradientNanos()).isCloseTo(3.0 * nanos, withinPercentage(0.1));
        assertThat(cost.spread()).isLessThan(0.01);
        assertThat(now).isLessThan(2 * SECOND);
    }

    @Test
    void callsASlowFunctionFiveTimes() {
        GradientCost cost = measure(taking(() -> 10 * SECOND), taking(() -> 20 * SECOND), 1.0);

        assertThat(cost.kappa()).isCloseTo(2, withinPercentage(0.1));
        assertThat(now / SECOND).isEqualTo(5 * 30);
    }

    @Test
    void waitsForTheLastTierOfCompilation() {
        LongSupplier value = () -> now < 600 * MILLISECOND ? 30_000 : 1000;
        LongSupplier gradient = () -> now < 1100 * MILLISECOND ? 90_000 : now < 1700 * MILLISECOND ? 9000 : 2000;

        assertThat(measure(taking(value), taking(gradient), 1.0).kappa()).isCloseTo(2, withinPercentage(0.1));
    }

    @Test
    void waitsForAFunctionThatStandsInTheCompilersQueue() {
        compilerBusyUntil = 5 * SECOND;
        LongSupplier value = () -> now < 5 * SECOND ? 200_000 : 1000;

        assertThat(measure(taking(value), taking(() -> 2000), 1.0).kappa()).isCloseTo(2, withinPercentage(0.1));
        assertThat(now).isLessThan(6 * SECOND);
    }

    @Test
    void waitsForAFunctionThatTouchesNewHeap() {
        heapGrowsUntil = 5 * SECOND;
        LongSupplier gradient = () -> now < 5 * SECOND ? 200_000 : 20_000;

        assertThat(measure(taking(() -> 1000), taking(gradient), 1.0).kappa()).isCloseTo(20, withinPercentage(0.1));
        assertThat(now).isLessThan(6 * SECOND);
    }

    @Test
    void endsThoughTheCompilerNeverRests() {
        compilerBusyUntil = Long.MAX_VALUE;

        assertThat(measure(taking(() -> 100_000), taking(() -> 200_000), 1.0).kappa())
                .isCloseTo(2, withinPercentage(0.1));
        assertThat(now).isLessThan(11 * SECOND);
    }

    @Test
    void thisJvmTellsItsTimeOfCompilation() {
        assertThat(WarmUpWatch.compilationClock().getAsLong()).isPositive();
    }

    @Test
    void slowGenerationDoesNotUseUpTheWarmUp() {
        LongSupplier gradient = () -> now < SECOND ? 20 * SECOND : now < 20_650 * MILLISECOND ? 50_000 : 2000;

        assertThat(measure(taking(() -> 1000), taking(gradient), 1.0).kappa()).isCloseTo(2, withinPercentage(0.1));
    }

    @Test
    void endsThoughTheFunctionKeepsGettingFaster() {
        LongSupplier value = () -> (long) (1000 + 1e6 * Math.exp(-1e-9 * now));

        GradientCost cost = measure(taking(value), taking(() -> 2 * value.getAsLong()), 1.0);

        assertThat(cost.kappa()).isCloseTo(2, withinPercentage(1));
        assertThat(now).isLessThan(4 * SECOND);
    }

    @Test
    void aMachineThatSlowsDownAndPausesDoesNotMoveKappa() {
        Random random = new Random(1);
        LongSupplier pause = () -> random.nextInt(300) == 0 ? 10 * MILLISECOND : 0;
        LongSupplier unit = () -> 50_000 + now / 20_000;

        GradientCost cost = measure(
                taking(() -> unit.getAsLong() + pause.getAsLong()),
                taking(() -> 4 * unit.getAsLong() + pause.getAsLong()),
                1.0);

        assertThat(cost.kappa()).isCloseTo(4, withinPercentage(1));
    }

    @Test
    void spreadIsHalfTheInterquartileRange() {
        Random random = new Random(2);
        LongSupplier fromTwoToFourTimes = () -> 4 * MILLISECOND + random.nextInt(4_000_000);

        GradientCost cost = measure(taking(() -> 2 * MILLISECOND), taking(fromTwoToFourTimes), 1.0);

        assertThat(cost.kappa()).isCloseTo(3, withinPercentage(8));
        assertThat(cost.spread()).isCloseTo(0.5, withinPercentage(25));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 5000})
    void aFunctionThatWritesToItsArgumentAlwaysGetsTheOriginalPoint(int dimension) {
        double[] x = new double[dimension];
        x[dimension - 1] = 7;
        double[] original = x.clone();
        ScalarFunction writer = point -> {
            if (point[dimension - 1] != 7) {
                throw new AssertionError("called at " + point[dimension - 1]);
            }
            now += 10_000;
            return point[dimension - 1]++;
        };

        ScalarFunction extra = taking(() -> 10_000);

        GradientCost cost = measure(writer, point -> writer.value(point) + extra.value(point), x);

        assertThat(x).isEqualTo(original);
        assertThat(cost.kappa()).isCloseTo(2, withinPercentage(1));
    }

    @Test
    void copesWithACoarseClock() {
        long tick = 100_000;

        GradientCost cost = GradientCost.measure(
                taking(() -> 200), objective(taking(() -> 600)), new double[0], () -> now / tick * tick, this::watch);

        assertThat(cost.kappa()).isCloseTo(3, withinPercentage(6));
    }

    @Test
    void anExceptionReachesTheCallerUnchanged() {
        RuntimeException failure = new ArithmeticException("from the user");
        ScalarFunction failing = x -> {
            throw failure;
        };

        assertThatThrownBy(() -> GradientCost.measure(x -> 1, objective(failing), new double[1]))
                .isSameAs(failure);
    }

    @Test
    void everyMeasurementHasItsOwnCallSite() {
        assertThat(CallLoop.ofValues(x -> 1).getClass())
                .isNotEqualTo(CallLoop.ofValues(x -> 1).getClass());
    }

    @Test
    void readsAsOneLine() {
        assertThat(measure(taking(() -> 840), taking(() -> 2100), 1.0))
                .hasToString("kappa 2.50 +/- 0.00 (value 840 ns, with gradient 2.10 us)");
    }
}
