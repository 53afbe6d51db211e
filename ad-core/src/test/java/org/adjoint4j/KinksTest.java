package org.adjoint4j;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.adjoint4j.DoubleVar.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** The tape's conventions where a function is not smooth, or where a careless rule is not. */
class KinksTest {
    private static final Offset<Double> EITHER_ZERO = within(0.0);

    @Test
    void absIsFlatAtZero() {
        assertSlope(DoubleVar::abs, 0.0, 0);
        assertSlope(DoubleVar::abs, -0.0, 0);
    }

    @Test
    void tiesAreSplitEvenly() {
        assertGradient(DoubleVar::max, 4, 4, 0.5, 0.5);
        assertGradient(DoubleVar::min, 4, 4, 0.5, 0.5);
        assertSlope(a -> a.max(0), 0, 0.5);
        assertSlope(a -> a.max(a), 4, 1);
        assertSlope(a -> a.clamp(1, 2), 2, 0.5);
    }

    @Test
    void zeroTimesInfinityContributesNothing() {
        assertSlope(a -> a.sqrt().times(0).plus(a), 0, 1);
        assertSlope(a -> constant(0).times(a.sqrt()).plus(a), 0, 1);
        assertCurvature(a -> a.sqrt().times(0).plus(a.times(a)), 0, 2);
    }

    @Test
    void anUnusedNanDoesNotLeak() {
        UnaryOperator<DoubleVar> f = a -> {
            DoubleVar t = a.log();
            return a.greaterThan(0) ? t : a.times(3);
        };
        assertSlope(f, 0, 3);
        assertSlope(f, -1, 3);
        assertCurvature(f, 0, 0);
        assertCurvature(f, -1, 0);
    }

    @Test
    void aTrueInfinityIsNotHidden() {
        assertSlope(DoubleVar::sqrt, 0.0, POSITIVE_INFINITY);
        assertSlope(DoubleVar::sqrt, -0.0, POSITIVE_INFINITY);
    }

    @Test
    void powAtZero() {
        assertGradient(DoubleVar::pow, 0, 3, 0, 0);
        assertSlope(a -> a.pow(0), 0, 0);
        assertSlope(a -> a.pow(1), 0, 1);
        assertCurvature(a -> a.pow(0), 0, 0);
        assertCurvature(a -> a.pow(1), 0, 0);
        assertCurvature(a -> a.pow(2), 0, 2);
        assertCurvature(a -> a.pow(constant(2)), 0, 2);
        assertHessian(DoubleVar::pow, 0, 3, 0, 0, 0);
    }

    @Test
    void powOfANegativeBase() {
        assertSlope(a -> a.pow(4), -1, -4);
        assertCurvature(a -> a.pow(4), -1, 12);
        assertGradient((a, b) -> a.pow(b.floor()), -1, 4.5, -4, 0);
    }

    @Test
    void theOriginIsFlat() {
        assertGradient(DoubleVar::hypot, 0, 0, 0, 0);
        assertGradient(DoubleVar::atan2, 0, 0, 0, 0);
        assertGradient((a, b) -> a.times(a).plus(b.times(b)).sqrt(), 0, 0, 0, 0);
    }

    @Test
    void stepsAreFlatAndRoundingToFloatIsNot() {
        assertSlope(a -> a.times(a.floor()), 3.5, 3);
        assertSlope(a -> a.roundToFloat().times(2), 0.1, 2);
        assertThat(constant(0.1).roundToFloat().value()).isEqualTo((double) 0.1f);
    }

    @Test
    void negativeArguments() {
        assertGradient(DoubleVar::rem, -11, 4, 1, 2);
        assertSlope(a -> a.copySign(1), -2, -1);
    }

    @Test
    void rulesDoNotOverflowNeedlessly() {
        assertGradient(DoubleVar::div, 1e-200, 1e-200, 1e200, -1e200);
        assertSlope(DoubleVar::tanh, 1000, 0);
        assertCurvature(DoubleVar::tanh, 1000, 0);
        assertThat(Tape.objective(x -> x[0].tanh()).gradient(new double[] {30})[0])
                .isCloseTo(1 / Math.pow(Math.cosh(30), 2), withinPercentage(1e-12));
    }

    @Test
    void atan2OnAnAxis() {
        assertHessian(DoubleVar::atan2, 1, 0, 0, 1, 0);
    }

    @Test
    void aZeroAdjointStillCarriesItsTangent() {
        assertCurvature(a -> a.sin().pow(2), 0, 2);
        assertCurvature(a -> a.sin().times(a.sin()), 0, 2);
    }

    @Test
    void theProductWithZeroIsZeroEvenAtAPole() {
        double[] product = {7};
        Tape.objective(x -> x[0].sqrt()).hessianVectorProduct(new double[1], new double[1], product);
        assertThat(product).containsExactly(new double[1], EITHER_ZERO);
    }

    @Test
    void linearAndConstantFunctionsHaveNoCurvature() {
        assertHessian((a, b) -> a.times(3).minus(b.div(2)).plus(1), 5, 6, 0, 0, 0);
        assertHessian((a, b) -> a, 5, 6, 0, 0, 0);
        assertHessian((a, b) -> constant(1), 5, 6, 0, 0, 0);
    }

    private static void assertSlope(UnaryOperator<DoubleVar> f, double at, double slope) {
        assertGradient((a, b) -> f.apply(a), at, 0, slope, 0);
    }

    private static void assertCurvature(UnaryOperator<DoubleVar> f, double at, double curvature) {
        assertHessian((a, b) -> f.apply(a), at, 0, curvature, 0, 0);
    }

    private static void assertGradient(BinaryOperator<DoubleVar> f, double a, double b, double byA, double byB) {
        assertThat(Tape.objective(x -> f.apply(x[0], x[1])).gradient(new double[] {a, b}))
                .containsExactly(new double[] {byA, byB}, EITHER_ZERO);
    }

    private static void assertHessian(
            BinaryOperator<DoubleVar> f, double a, double b, double byAa, double byAb, double byBb) {
        Objective objective = Tape.objective(x -> f.apply(x[0], x[1]));
        double[] column = new double[2];
        objective.hessianVectorProduct(new double[] {a, b}, new double[] {1, 0}, column);
        assertThat(column).containsExactly(new double[] {byAa, byAb}, EITHER_ZERO);
        objective.hessianVectorProduct(new double[] {a, b}, new double[] {0, 1}, column);
        assertThat(column).containsExactly(new double[] {byAb, byBb}, EITHER_ZERO);
    }
}
