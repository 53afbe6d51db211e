package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adjoint4j.GradientCheck.Component;
import org.adjoint4j.GradientCheck.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GradientCheckTest {
    private static Objective objective(ScalarFunction f, BiConsumer<double[], double[]> slopes) {
        return new Objective() {
            @Override
            public double value(double[] x) {
                return f.value(x);
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                slopes.accept(x, gradient);
                return f.value(x);
            }
        };
    }

    private static GradientCheck check(DoubleUnaryOperator f, double at, double claimed) {
        return GradientCheck.of(objective(x -> f.applyAsDouble(x[0]), (x, g) -> g[0] = claimed), new double[] {at});
    }

    /** Noise between -1 and 1 that is the same whenever the point is. */
    private static double hash(double a) {
        return new java.util.SplittableRandom(Double.doubleToLongBits(a)).nextDouble(-1, 1);
    }

    private static double rootOfNonNegative(double a) {
        if (a < 0) {
            throw new IllegalArgumentException("negative");
        }
        return a * Math.sqrt(a) + a;
    }

    record Case(String name, DoubleUnaryOperator f, double at, double slope, Verdict ifRight, Verdict ifDoubled) {
        Case(String name, DoubleUnaryOperator f, double at, double slope) {
            this(name, f, at, slope, Verdict.CORRECT, Verdict.WRONG);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Case> cases() {
        return Stream.of(
                new Case("smooth", Math::sin, 1, Math.cos(1)),
                new Case("tiny", a -> 1e-200 * a * a, 3, 6e-200),
                new Case("huge", a -> 1e200 * a * a, 3, 6e200),
                new Case("offset", a -> 1e9 + a * a, 3, 6),
                new Case("small variable", Math::log, 1e-12, 1e12),
                new Case("large variable", Math::log, 1e12, 1e-12),
                new Case("small variable at zero", a -> Math.tanh(1e7 * a), 0, 1e7),
                new Case("steep valley", a -> Math.pow(1e6 * a - 2, 2), 0, -4e6),
                new Case("fast wave", a -> Math.sin(1e5 * a), 1, 1e5 * Math.cos(1e5)),
                new Case("narrow feature", a -> 1 + a * Math.exp(-1e12 * a * a), 0, 1),
                new Case("kink nearby", a -> Math.abs(a - 1), 1 + 1e-6, 1),
                new Case("jump nearby", a -> a + Math.floor(a), 1 + 1e-6, 1),
                new Case("edge of the domain", GradientCheckTest::rootOfNonNegative, 0, 1),
                new Case("float", a -> (float) Math.exp(a), 1, Math.E),
                new Case("float term", a -> (float) Math.exp(a) + a * a, 1, Math.E + 2),
                new Case("slight noise", a -> a * a + 1e-10 * hash(a), 1, 2),
                new Case("noise", a -> a * a + 1e-5 * hash(a), 1, 2, Verdict.NOISY, Verdict.WRONG),
                new Case("much noise", a -> a * a + 0.1 * hash(a), 1, 2, Verdict.NOISY, Verdict.NOISY),
                new Case("four decimals", a -> Math.rint(1e4 * a * a) / 1e4, 1.1, 2.2, Verdict.NOISY, Verdict.WRONG),
                new Case("hinge", a -> a * a + Math.max(a - 1, 0), 1, 2.5, Verdict.KINK, Verdict.WRONG),
                new Case("jump", a -> a + Math.floor(a), 1, 1, Verdict.KINK, Verdict.KINK),
                new Case("abs", Math::abs, 0, 0, Verdict.KINK, Verdict.KINK),
                new Case("cusp", a -> Math.sqrt(Math.abs(a)), 0, 0, Verdict.KINK, Verdict.KINK),
                new Case("minimum", a -> Math.cosh(a - 3), 3, 0, Verdict.CORRECT, Verdict.CORRECT),
                new Case("flat minimum", a -> a * a * a * a, 0, 0, Verdict.CORRECT, Verdict.CORRECT),
                new Case("once smooth", a -> Math.pow(Math.max(a, 0), 2), 0, 0, Verdict.CORRECT, Verdict.CORRECT),
                new Case("constant", a -> 7, 1, 0, Verdict.CORRECT, Verdict.CORRECT),
                new Case("zero", a -> 0, 1, 0, Verdict.CORRECT, Verdict.CORRECT),
                new Case("pole", Math::sqrt, 0, 1 / 0.0, Verdict.NOT_FINITE, Verdict.NOT_FINITE),
                new Case("outside", Math::log, -1, -1, Verdict.NOT_FINITE, Verdict.NOT_FINITE),
                new Case("lone point", a -> Math.sqrt(-a * a), 0, 0, Verdict.NOT_FINITE, Verdict.NOT_FINITE));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void tellsAWrongSlopeFromAKinkAndFromNoise(Case given) {
        GradientCheck right = check(given.f(), given.at(), given.slope());
        assertThat(right.verdict()).as("%s: %s", given, right).isEqualTo(given.ifRight());
        GradientCheck doubled = check(given.f(), given.at(), 2 * given.slope());
        assertThat(doubled.verdict()).as("%s: %s", given, doubled).isEqualTo(given.ifDoubled());
    }

    @Test
    void aKinkShowsBothSlopes() {
        Component entry =
                check(a -> Math.max(8 * a, 5 * a + 30), 10, 6.5).worst().get(0);
        assertThat(entry.below()).isCloseTo(5, within(1e-9));
        assertThat(entry.above()).isCloseTo(8, within(1e-9));
    }

    @Test
    void exposesAShortcutOnEquality() {
        Objective f = Tape.objective(x -> x[0].equalTo(0) ? DoubleVar.constant(0) : x[0].times(x[1]));
        GradientCheck check = GradientCheck.of(f, new double[] {0, 3});
        assertThat(check.worst()).extracting(Component::verdict).containsExactly(Verdict.WRONG, Verdict.CORRECT);
        assertThat(check.toString())
                .startsWith("WRONG: ")
                .contains("1 of 2")
                .containsPattern("\\[0] +WRONG +0\\.0+ +3\\.0");
    }

    @Test
    void namesTheUsualSlips() {
        double[] x = {1, 2};
        ScalarFunction squares = v -> v[0] * v[0] + v[1] * v[1];
        assertThat(GradientCheck.of(objective(squares, (v, g) -> Arrays.setAll(g, i -> -2 * v[i])), x))
                .asString()
                .contains("WRONG", "-1.000 times");
        assertThat(GradientCheck.of(objective(squares, (v, g) -> Arrays.setAll(g, i -> g[i] + 2 * v[i])), x))
                .asString()
                .contains("WRONG", "does not overwrite gradient[0]");
        assertThat(GradientCheck.of(objective(squares, (v, g) -> v[0] = 0), x))
                .asString()
                .contains("WRONG", "value() gives 5.0 but valueAndGradient() gives 4.0");
        assertThat(x).containsExactly(1, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> check(Math::sin, Double.NaN, 0))
                .withMessageContaining("x[0] is NaN");
    }

    @Test
    void findsOneWrongEntryAmongManyAtLittleCost() {
        double[] x = new Random(1).doubles(50_000, -2, 2).toArray();
        int[] calls = {0};
        ScalarFunction f = v -> {
            calls[0]++;
            double sum = 0;
            for (double a : v) {
                sum += a * a * a * a + a;
            }
            return sum;
        };
        BiConsumer<double[], double[]> right = (v, g) -> Arrays.setAll(g, i -> 4 * v[i] * v[i] * v[i] + 1);
        assertThat(GradientCheck.of(objective(f, right), x).verdict()).isEqualTo(Verdict.CORRECT);
        calls[0] = 0;
        GradientCheck check = GradientCheck.of(objective(f, right.andThen((v, g) -> g[31_337] += 0.01)), x);
        assertThat(check.worst().stream().filter(entry -> entry.verdict() != Verdict.CORRECT))
                .extracting(Component::index)
                .containsExactly(31_337);
        assertThat(calls[0]).isLessThan(2000);
    }

    @Property(tries = 300, seed = "8")
    void acceptsTheTapesGradientAndRejectsASpoiltOne(@ForAll long seed) {
        Random random = new Random(seed);
        double[] units = random.doubles(4, -5, 5).map(e -> Math.pow(10, e)).toArray();
        double size = Math.pow(10, random.nextInt(41) - 20);
        double[] c = random.doubles(4, 0.5, 2).toArray();
        Objective exact = Tape.objective(x -> {
            DoubleVar sum = DoubleVar.constant(0);
            for (int i = 0; i < 4; i++) {
                DoubleVar a = x[i].div(units[i]);
                DoubleVar b = x[(i + 1) % 4].div(units[(i + 1) % 4]);
                sum = sum.plus(List.of(
                                a.times(b).exp(),
                                a.log().times(b),
                                a.pow(b),
                                a.hypot(b).times(9))
                        .get(i)
                        .times(c[i]));
            }
            return sum.times(size);
        });
        double[] x =
                Arrays.stream(units).map(unit -> unit * random.nextDouble(1, 2)).toArray();
        GradientCheck good = GradientCheck.of(exact, x);
        assertThat(good.verdict()).as("%s", good).isEqualTo(Verdict.CORRECT);

        int spoilt = random.nextInt(4);
        GradientCheck bad = GradientCheck.of(
                objective(exact::value, (v, g) -> {
                    exact.valueAndGradient(v, g);
                    g[spoilt] *= 1.0001;
                }),
                x);
        assertThat(bad.verdict()).as("%s", bad).isEqualTo(Verdict.WRONG);
        assertThat(bad.worst().get(0).index()).isEqualTo(spoilt);
    }
}
