package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class FiniteDifferencesTest {
    private static final ScalarFunction WAVE = x -> Math.exp(x[0]) * Math.sin(x[1]);

    @Property(tries = 200, seed = "1")
    void reachesTheStatedDigits(
            @ForAll @DoubleRange(min = -1, max = 1) double a, @ForAll @DoubleRange(min = -2, max = 2) double b) {
        double[] x = {a, b};
        double s = Math.exp(a) * Math.sin(b);
        double c = Math.exp(a) * Math.cos(b);
        assertThat(FiniteDifferences.forward(WAVE).gradient(x)).containsExactly(new double[] {s, c}, within(1e-7));
        assertThat(FiniteDifferences.central(WAVE).gradient(x)).containsExactly(new double[] {s, c}, within(2e-10));
        double[] product = new double[2];
        FiniteDifferences.forward(WAVE).hessianVectorProduct(x, new double[] {1e6, -2e6}, product);
        assertThat(product).containsExactly(new double[] {1e6 * (s - 2 * c), 1e6 * (c + 2 * s)}, within(1.0));
    }

    @Test
    void stepsGrowWithX() {
        for (Objective square : both(x -> x[0] * x[0])) {
            assertThat(square.gradient(new double[] {-3e12})[0]).isCloseTo(-6e12, withinPercentage(1e-5));
        }
    }

    @Test
    void typicalSizesServeTinyVariables() {
        for (FiniteDifferences log : both(x -> Math.log(x[0]))) {
            assertThat(log.withTypicalSizes(1e-10).gradient(new double[] {1e-9})[0])
                    .isCloseTo(1e9, withinPercentage(1e-4));
        }
    }

    @Test
    void usesTheFiniteSideAtTheEdgeOfTheDomain() {
        for (Objective f : both(x -> x[0] > 1 || x[1] < 0 ? Double.NaN : 2 * x[0] + 3 * x[1])) {
            assertThat(f.gradient(new double[] {1, 0})).containsExactly(new double[] {2, 3}, within(1e-7));
        }
    }

    @Test
    void takesTheStatedNumberOfValues() {
        AtomicInteger calls = new AtomicInteger();
        ScalarFunction counter = x -> calls.incrementAndGet();
        FiniteDifferences.forward(counter).gradient(new double[5]);
        assertThat(calls.getAndSet(0)).isEqualTo(6);
        FiniteDifferences.central(counter).gradient(new double[5]);
        assertThat(calls.getAndSet(0)).isEqualTo(11);
    }

    @Test
    void theFunctionMayWriteToItsArgument() {
        for (Objective f : both(x -> {
            x[0] *= x[1];
            return x[0] * x[0];
        })) {
            double[] x = {2, 3};
            assertThat(f.value(x)).isEqualTo(36);
            assertThat(f.gradient(x)).containsExactly(new double[] {36, 24}, within(1e-5));
            assertThat(x).containsExactly(2, 3);
        }
    }

    @Test
    void theProductWithZeroIsZero() {
        double[] product = {7, 7};
        FiniteDifferences.central(WAVE).hessianVectorProduct(new double[2], new double[2], product);
        assertThat(product).containsExactly(0, 0);
    }

    @Test
    void namesBadArguments() {
        FiniteDifferences f = FiniteDifferences.central(WAVE);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> f.withTypicalSizes(1, 0))
                .withMessageContaining("typical size 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> f.withTypicalSizes(1).gradient(new double[2]))
                .withMessage("x has length 2, but the list of typical sizes has length 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> f.valueAndGradient(new double[2], new double[3]))
                .withMessage("gradient has length 3, but x has length 2");
    }

    private static List<FiniteDifferences> both(ScalarFunction f) {
        return List.of(FiniteDifferences.forward(f), FiniteDifferences.central(f));
    }
}
