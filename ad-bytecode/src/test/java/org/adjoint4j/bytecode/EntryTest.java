package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;

class EntryTest {
    private static final double[] X = {0.7, -1.3};

    private double weight = 3;

    private static double hidden(double[] x) {
        return x[0] * Math.sin(x[1]);
    }

    private double weighted(double[] x) {
        return weight * x[0] * x[1];
    }

    interface Energy extends ScalarFunction {
        double density(double u);

        @Override
        default double value(double[] x) {
            return density(x[0]) * density(x[1]);
        }
    }

    record Spring(double stiffness) implements ScalarFunction {
        @Override
        public double value(double[] x) {
            return stiffness * (x[0] - x[1]) * (x[0] - x[1]);
        }
    }

    record Sample(double t, double y) {}

    @Test
    void takesMethodReferencesAndImplementingClasses() {
        Differences.check(EntryTest::hidden, X);
        Differences.check(this::weighted, X);
        Differences.check(new Spring(2), X);
        Differences.check((Energy) u -> Math.exp(u) + u * u, X);
    }

    @Test
    void capturedDataCostsNoTapeAndNoShadow() {
        List<Sample> samples = List.of(new Sample(1, 2), new Sample(2, 3.5), new Sample(3, 5));
        double[][] weights = {{1, 2, 3}};
        ScalarFunction f = x -> {
            double sum = 0;
            for (int i = 0; i < samples.size(); i++) {
                double residual =
                        x[0] * samples.get(i).t() + x[1] - samples.get(i).y();
                sum += weights[0][i] * residual * residual;
            }
            return sum;
        };

        Differences.check(f, X);
        assertThat(Adjoint.of(f).tapeReport(X).peakBytes()).isZero();
        assertThat(Adjoint.of(f).tapeReport(X).shadowBytes()).isZero();
    }

    @Test
    void readsCapturedDataAtEachCall() {
        Adjoint adjoint = Adjoint.of(this::weighted);
        assertThat(adjoint.gradient(new double[] {2, 5})).containsExactly(15, 6);
        weight = 10;
        assertThat(adjoint.gradient(new double[] {2, 5})).containsExactly(50, 20);
    }

    @Test
    void twoInstancesOfOneLambdaKeepTheirOwnCaptures() {
        List<Adjoint> adjoints =
                IntStream.of(2, 7).mapToObj(k -> Adjoint.of(x -> k * x[0])).toList();
        assertThat(adjoints.get(0).gradient(X)).containsExactly(2, 0);
        assertThat(adjoints.get(1).gradient(X)).containsExactly(7, 0);
    }

    @Test
    void takesConstantsEmptyInputsAndAGradientThatIsX() {
        assertThat(Adjoint.of(x -> 4).gradient(X)).containsExactly(0, 0);
        assertThat(Adjoint.of(x -> x.length + 1).valueAndGradient(new double[0], new double[0]))
                .isEqualTo(1);
        double[] both = {2, 3};
        assertThat(Adjoint.of(x -> x[0] * x[1]).valueAndGradient(both, both)).isEqualTo(6);
        assertThat(both).containsExactly(3, 2);
    }

    @Test
    void aWrongLengthNamesBothLengths() {
        assertThatThrownBy(() -> Adjoint.of(EntryTest::hidden).valueAndGradient(X, new double[5]))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("2", "5");
    }
}
