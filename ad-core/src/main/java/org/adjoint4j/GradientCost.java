package org.adjoint4j;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * The cost of a gradient: κ = time(value and gradient) / time(plain value), as Gilbert (1991) defines it.
 *
 * <p>The two are timed by turns in short rounds, so that a change in the machine's speed touches both alike. Rounds
 * count only once the JIT compiler has stopped making either faster. κ is the median of their ratios.
 */
public final class GradientCost {
    private static final long MILLISECOND = 1_000_000;

    /** Long enough for the optimizing compiler to finish a large method, so a plateau this long is the last one. */
    private static final long STEADY_TIME = 700 * MILLISECOND;

    private static final long LEAST_TIME = 1200 * MILLISECOND; // hundreds of short rounds, for a steady median

    /** After this, a function that still gets faster is measured as it is. */
    private static final long MOST_WARM_UP = 3000 * MILLISECOND;

    /** The compiler may be busy with other code for ever. */
    private static final long MOST_WAIT_FOR_THE_JVM = 10_000 * MILLISECOND;

    private static final int LEAST_ROUNDS = 3; // the fewest whose median can ignore an outlier

    /** A round that beats the last record by this factor shows new compiled code, rather than noise. */
    private static final double SPEED_UP = 0.9;

    private record Round(double valueNanos, double gradientNanos) {
        double ratio() {
            return gradientNanos / valueNanos;
        }
    }

    private final double kappa;
    private final double spread;
    private final double valueNanos;
    private final double gradientNanos;

    private GradientCost(List<Round> rounds) {
        kappa = quantile(rounds, Round::ratio, 0.5);
        spread = (quantile(rounds, Round::ratio, 0.75) - quantile(rounds, Round::ratio, 0.25)) / 2;
        valueNanos = quantile(rounds, Round::valueNanos, 0.5);
        gradientNanos = quantile(rounds, Round::gradientNanos, 0.5);
    }

    /**
     * Measures κ at {@code x}, on the calling thread. This takes one or two seconds as a rule, up to ten while the JIT
     * compiler is busy or the heap grows, and at least five calls of each function.
     *
     * <p>{@code x} is not changed. A function that writes to its argument gets a fresh copy for each call, made while
     * the clock is stopped. An exception from either function reaches the caller unchanged.
     *
     * @param plain the function as it was written
     * @param differentiated the same function with its gradient
     */
    public static GradientCost measure(ScalarFunction plain, Objective differentiated, double[] x) {
        return measure(plain, differentiated, x, System::nanoTime, WarmUpWatch::ofThisJvm);
    }

    static GradientCost measure(
            ScalarFunction plain,
            Objective differentiated,
            double[] x,
            LongSupplier clock,
            Supplier<WarmUpWatch> watch) {
        Objects.requireNonNull(plain, "plain");
        Objects.requireNonNull(differentiated, "differentiated");
        Objects.requireNonNull(x, "x");
        CallTimer value = new CallTimer(CallLoop.ofValues(plain), x, clock);
        CallTimer gradient = new CallTimer(CallLoop.ofGradients(differentiated, x.length), x, clock);
        // The first calls load classes and generate code, which is no part of the warm-up's budget.
        value.nanosPerCall();
        gradient.nanosPerCall();
        return new GradientCost(steadyRounds(value, gradient, clock, watch.get()));
    }

    private static List<Round> steadyRounds(
            CallTimer value, CallTimer gradient, LongSupplier clock, WarmUpWatch watch) {
        List<Round> rounds = new ArrayList<>();
        double valueRecord = Double.POSITIVE_INFINITY;
        double gradientRecord = Double.POSITIVE_INFINITY;
        long start = clock.getAsLong();
        long elapsed = 0;
        long steadySince = 0;
        boolean unsettled = false;
        while (unsettled
                || rounds.size() < LEAST_ROUNDS
                || elapsed < LEAST_TIME
                || elapsed - steadySince < STEADY_TIME) {
            boolean warmingUp = unsettled || elapsed < MOST_WARM_UP;
            Round round = new Round(value.nanosPerCall(), gradient.nanosPerCall());
            rounds.add(round);
            elapsed = clock.getAsLong() - start;
            unsettled = watch.quietFor(elapsed) < STEADY_TIME && elapsed < MOST_WAIT_FOR_THE_JVM;
            boolean faster =
                    round.valueNanos < SPEED_UP * valueRecord || round.gradientNanos < SPEED_UP * gradientRecord;
            if (warmingUp && faster) {
                valueRecord = Math.min(valueRecord, round.valueNanos);
                gradientRecord = Math.min(gradientRecord, round.gradientNanos);
                steadySince = elapsed;
                rounds.clear();
            }
        }
        return rounds;
    }

    private static double quantile(List<Round> rounds, ToDoubleFunction<Round> figure, double share) {
        double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
        double position = share * (sorted.length - 1);
        int below = (int) position;
        return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /** Returns time(value and gradient) / time(plain value). */
    public double kappa() {
        return kappa;
    }

    /** Returns half the interquartile range of κ over the rounds. A large one means that the machine was busy. */
    public double spread() {
        return spread;
    }

    /** Returns the median time of one plain value, in nanoseconds. */
    public double valueNanos() {
        return valueNanos;
    }

    /** Returns the median time of one value with its gradient, in nanoseconds. */
    public double gradientNanos() {
        return gradientNanos;
    }

    /** Returns one line for people: κ, its spread and the two times. */
    @Override
    public String toString() {
        String times = "value " + time(valueNanos) + ", with gradient " + time(gradientNanos);
        return String.format(Locale.ROOT, "kappa %.2f +/- %.2f (%s)", kappa, spread, times);
    }

    private static String time(double nanos) {
        String[] units = {"ns", "us", "ms", "s"};
        int unit = 0;
        double amount = nanos;
        while (amount >= 999.5 && unit < units.length - 1) {
            amount /= 1000;
            unit++;
        }
        return String.format(Locale.ROOT, "%.3g %s", amount, units[unit]);
    }
}
