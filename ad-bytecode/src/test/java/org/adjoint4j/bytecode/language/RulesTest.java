package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.concurrent.atomic.DoubleAdder;
import org.adjoint4j.Ad;
import org.adjoint4j.Derivative;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** A user's own derivative rules. */
class RulesTest {
    /** Lambert's W, by way of text, which no derivative can pass. */
    static double lambert(double z) {
        double w = 1;
        for (int i = 0; i < 40; i++) {
            w -= (w * Math.exp(w) - Double.parseDouble("" + z)) / (Math.exp(w) * (w + 1));
        }
        return w;
    }

    @Derivative(of = "lambert")
    static double lambertSlope(double z, double w) {
        return w / (z * (1 + w));
    }

    static double ratio(double a, int power, double b) {
        return new BigDecimal(a)
                .pow(power)
                .divide(new BigDecimal(b), MathContext.DECIMAL128)
                .doubleValue();
    }

    @Derivative(of = "ratio")
    static double ratioByA(double a, int power, double b) {
        return power * ratio(a, power - 1, b);
    }

    @Derivative(of = "ratio", by = 2)
    static double ratioByB(double a, int power, double b, double y) {
        return -y / b;
    }

    static double norm(double[] v) {
        DoubleAdder squares = new DoubleAdder();
        Arrays.stream(v).forEach(e -> squares.add(e * e));
        return Math.sqrt(squares.sum());
    }

    @Derivative(of = "norm")
    static double[] normGradient(double[] v, double norm) {
        return Arrays.stream(v).map(e -> e / norm).toArray();
    }

    record Table(double slope) {
        double lookUp(double at) {
            return Double.parseDouble("" + slope * at * at);
        }
    }

    /** Rules for a class that is not the user's to change. */
    static final class Outside {
        @Derivative(of = "lookUp", in = Table.class)
        static double slope(Table table, double at) {
            return 2 * table.slope() * at;
        }
    }

    static final class Misfit {
        @Derivative(of = "lookUp", in = Table.class)
        static double slope(double at) {
            return at;
        }
    }

    @Test
    void aScalarRule() {
        check(x -> lambert(x[0] * x[2]) * Math.sin(lambert(lambert(x[4]))));
    }

    @Test
    void aRuleForEachArgument() {
        check(x -> ratio(x[0], 3, x[1] * x[2]) + ratio(2, 2, x[3]));
    }

    @Test
    void anArrayRule() {
        check(x -> {
            double[] scratch = {x[0] * x[1], x[2]};
            double first = norm(scratch);
            scratch[0] = first;
            return norm(x) * norm(scratch);
        });
    }

    @Test
    void aRuleInAStreamAndATryBlock() {
        check(x -> {
            try {
                return Arrays.stream(x)
                                .map(v -> ratio(v, 2, 3))
                                .map(RulesTest::lambert)
                                .sum()
                        * ratio(x[0], 1, 0);
            } catch (ArithmeticException e) {
                return lambert(x[0]);
            }
        });
    }

    @Test
    void aRuleFromAnotherClass() {
        Table table = new Table(3);
        ScalarFunction f = x -> table.lookUp(x[0] * x[1]);
        Refusals.refused(RulesTest.class, f);
        check(f, Adjoint.of(f, Outside.class), point());
    }

    @Test
    void aRuleThatFitsNoMethodIsAnError() {
        assertThatThrownBy(() -> Adjoint.of(x -> new Table(3).lookUp(x[0]), Misfit.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Misfit.slope fits no method Table.lookUp");
    }

    @Test
    void anActiveValueThatARuleLeavesOutIsRefused() {
        Adjoint adjoint = Adjoint.of(x -> new Table(x[0]).lookUp(x[1]), Outside.class);
        assertThatThrownBy(() -> adjoint.gradient(point()))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageContaining("Table.lookUp");
    }

    @Test
    void aConstantHasNoDerivative() {
        assertThat(Adjoint.of(x -> x[0] * Ad.constant(x[0] * x[1]) + Ad.constant(x)[1])
                        .gradient(new double[] {2, 3}))
                .containsExactly(6, 0);
    }

    static double viaReflection(double value) {
        try {
            return (Double) Math.class.getMethod("sin", double.class).invoke(null, value);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    @Derivative(of = "viaReflection")
    static double viaReflectionSlope(double value) {
        return Math.cos(value);
    }

    @Test
    void aRuleIsAWayOutOfReflection() {
        double[] scratch = new double[1];
        check(x -> {
            scratch[0] = x[0] * x[1];
            return viaReflection(scratch[0]) * scratch[0];
        });
    }
}
