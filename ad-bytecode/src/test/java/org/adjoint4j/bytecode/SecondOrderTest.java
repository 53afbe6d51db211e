package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.adjoint4j.TapedObjective;
import org.junit.jupiter.api.Test;

class SecondOrderTest {
    private static final Adjoint GENERATED = Adjoint.of(SecondOrderTest::plain);
    private static final TapedObjective TAPED = Tape.objective(SecondOrderTest::taped);

    private static double plain(double[] x) {
        double[] u = x.clone();
        double sum = 0;
        for (int step = 0; step < 3; step++) {
            for (int i = 1; i < u.length; i++) {
                u[i] = Math.tanh(u[i] * u[i - 1]) + Math.hypot(u[i], 2) / Math.exp(x[0]);
                sum += u[i] > 1.5 ? Math.pow(u[i], x[i]) : Math.atan(u[i]) * Math.sin(x[i]);
            }
        }
        return sum * Math.cos(u[3]);
    }

    private static DoubleVar taped(DoubleVar[] x) {
        DoubleVar[] u = x.clone();
        DoubleVar sum = DoubleVar.constant(0);
        for (int step = 0; step < 3; step++) {
            for (int i = 1; i < u.length; i++) {
                u[i] = u[i].times(u[i - 1]).tanh().plus(u[i].hypot(2).div(x[0].exp()));
                sum = sum.plus(
                        u[i].greaterThan(1.5) ? u[i].pow(x[i]) : u[i].atan().times(x[i].sin()));
            }
        }
        return sum.times(u[3].cos());
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Property(tries = 200, seed = "31")
    void theEnginesAgreeAndTheHessianIsSymmetric(
            @ForAll @Size(5) List<@DoubleRange(min = -1, max = 1) Double> point,
            @ForAll @Size(5) List<@DoubleRange(min = -1, max = 1) Double> first,
            @ForAll @Size(5) List<@DoubleRange(min = -1, max = 1) Double> second) {
        double[] x = array(point);
        double[] u = array(first);
        double[] v = array(second);
        double[] hu = Differences.product(GENERATED, x, u);
        double[] hv = Differences.product(GENERATED, x, v);

        assertThat(GENERATED.valueAndGradient(x, new double[5])).isEqualTo(TAPED.value(x));
        Differences.assertClose(GENERATED.gradient(x), TAPED.gradient(x), 1e-13);
        Differences.assertClose(hv, Differences.product(TAPED, x, v), 1e-12);
        double scale = 1 + Math.sqrt(Differences.dot(hu, hu) + Differences.dot(hv, hv));
        assertThat(Differences.dot(u, hv)).isCloseTo(Differences.dot(v, hu), within(1e-12 * scale));
    }

    private static double[] product(ScalarFunction f, double[] x, double... v) {
        return Differences.product(Adjoint.of(f), x, v);
    }

    @Test
    void rulesThatAreSingularOnlyAtSecondOrder() {
        assertThat(product(x -> Math.pow(x[0], 2), new double[1], 1)).containsExactly(2);
        assertThat(product(x -> Math.pow(x[0], 1), new double[1], 1)).containsExactly(0);
        assertThat(product(x -> Math.pow(x[0], x.length + 1), new double[1], 1)).containsExactly(2);
        assertThat(product(x -> Math.pow(x[0], x.length), new double[1], 1)).containsExactly(0);
    }

    @Test
    void anAngleOnAnAxis() {
        Differences.assertClose(
                product(x -> Math.atan2(x[0], x[1]), new double[] {1, 0}, 2, 3), new double[] {3, 2}, 1e-15);
    }

    @Test
    void aZeroAdjointKeepsItsTangent() {
        assertThat(product(x -> Math.sin(x[0]) * Math.sin(x[0]), new double[1], 1))
                .containsExactly(2);
    }

    @Test
    void zeroInGivesZeroOutAndSoDoesALinearFunction() {
        double[] x = {0.1, 0.2, 0.3, 0.4, 0.5};
        Differences.assertClose(Differences.product(GENERATED, x, new double[5]), new double[5], 0);
        Differences.assertClose(product(y -> 2 * y[0] - y[4] / 3, x, x), new double[5], 0);
        Differences.assertClose(
                product(y -> Math.sqrt(y[0]) + y[1] * y[1], new double[2], 0, 1), new double[] {0, 2}, 0);
    }

    @Test
    void theProductMayOverwriteItsArguments() {
        Adjoint adjoint = Adjoint.of(x -> x[0] * x[0] * x[1]);
        double[] v = {1, 1};
        adjoint.hessianVectorProduct(new double[] {2, 3}, v, v);
        assertThat(v).containsExactly(10, 4);
        double[] x = {2, 3};
        adjoint.hessianVectorProduct(x, new double[] {1, 1}, x);
        assertThat(x).containsExactly(10, 4);
    }
}
