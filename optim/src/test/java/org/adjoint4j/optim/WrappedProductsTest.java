package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.filled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adjoint4j.ElementSum;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.Functions.Recorded;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An objective that hands its products on to one that has none must not hide the differences from the run. */
class WrappedProductsTest {
    private static final Minimizer TRUST_CG = Optim.minimizer().solver(Solver.named("trust-cg"));

    private record Wrapper(Objective f, Consumer<Runnable> around) implements Objective {
        Wrapper(Objective f) {
            this(f, Runnable::run);
        }

        @Override
        public double value(double[] x) {
            return f.value(x);
        }

        @Override
        public double valueAndGradient(double[] x, double[] gradient) {
            return f.valueAndGradient(x, gradient);
        }

        @Override
        public void hessianVectorProduct(double[] x, double[] v, double[] product) {
            Arrays.fill(product, 7);
            around.accept(() -> f.hessianVectorProduct(x, v, product));
        }
    }

    private static void rethrow(Runnable product) {
        try {
            product.run();
        } catch (RuntimeException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static void swallow(Runnable product) {
        try {
            product.run();
        } catch (RuntimeException ignored) {
            // as a wrapper does that only logs
        }
    }

    static Stream<Named<UnaryOperator<Objective>>> wrappers() {
        return Stream.of(
                Named.of("plain", Wrapper::new),
                Named.of("nested", f -> new Wrapper(new Wrapper(f))),
                Named.of("rethrowing", f -> new Wrapper(f, WrappedProductsTest::rethrow)),
                Named.of("swallowing", f -> new Wrapper(f, WrappedProductsTest::swallow)),
                Named.of(
                        "element",
                        f -> new ElementSum(3).add(new Wrapper(f), 0, 1, 2).build()));
    }

    @ParameterizedTest
    @MethodSource("wrappers")
    void everyGradientIsCountedAndWithinTheBounds(UnaryOperator<Objective> wrap) {
        Minimizer boxed = TRUST_CG.bounds(new double[3], filled(3, 2.5));
        Recorded inner = new Recorded(BOWL);
        Result result = boxed.minimize(wrap.apply(inner), new double[3]);

        Result bare = boxed.minimize(BOWL, new double[3]);
        assertThat(result.converged()).isTrue();
        assertThat(result.point()).isEqualTo(bare.point());
        assertThat(result.evaluations()).isEqualTo(bare.evaluations()).isEqualTo(inner.points.size());
        assertThat(result.hessianProducts()).isOne();
        assertThat(inner.points).allMatch(x -> Arrays.stream(x).allMatch(entry -> entry >= 0 && entry <= 2.5));
    }

    @Test
    void aWrapperKeepsExactProducts() {
        Objective exact = Functions.diagonal(i -> i);
        ResumeTest.assertSame(
                TRUST_CG.minimize(new Wrapper(exact), new double[9]), TRUST_CG.minimize(exact, new double[9]));
    }

    @Test
    void anExceptionOfTheProductReachesTheCallerAndTheDefaultWorksAfterwards() {
        IllegalStateException outage = new IllegalStateException();
        Objective failing = new Wrapper(BOWL, product -> {
            throw outage;
        });
        assertThatThrownBy(() -> TRUST_CG.minimize(failing, new double[1])).isSameAs(outage);

        double[] product = new double[1];
        new Wrapper(BOWL).hessianVectorProduct(new double[] {1}, new double[] {1}, product);
        assertThat(product[0]).isCloseTo(3, within(1e-8));
    }
}
