package org.adjoint4j.internal.tape;

import static org.adjoint4j.internal.Rules.times;

import java.util.function.DoubleBinaryOperator;
import org.adjoint4j.internal.Rules;

/** The functions of one argument: each one's rule, and its second derivative. */
@SuppressWarnings("ImmutableEnumChecker") // the formulas are stateless
public enum UnaryFunction {
    SQRT(Rules::sqrt, (x, y, p) -> -0.5 * p / Math.abs(x)),
    CBRT(Rules::cbrt, (x, y, p) -> -2.0 / 3 * p / x),
    EXP(Rules::exp, (x, y, p) -> p),
    EXPM1(Rules::expm1, (x, y, p) -> p),
    LOG(Rules::log, (x, y, p) -> -p * p),
    LOG10(Rules::log10, (x, y, p) -> -p / x),
    LOG1P(Rules::log1p, (x, y, p) -> -p * p),
    SIN(Rules::sin, (x, y, p) -> -y),
    COS(Rules::cos, (x, y, p) -> -y),
    TAN(Rules::tan, (x, y, p) -> 2 * y * p),
    ASIN(Rules::asin, (x, y, p) -> x * p * p * p),
    ACOS(Rules::acos, (x, y, p) -> x * p * p * p),
    ATAN(Rules::atan, (x, y, p) -> -2 * times(x, p) * p),
    SINH(Rules::sinh, (x, y, p) -> y),
    COSH(Rules::cosh, (x, y, p) -> y),
    TANH(Rules::tanh, (x, y, p) -> -2 * y * p),
    TO_RADIANS(Rules::toRadians, (x, y, p) -> 0),
    TO_DEGREES(Rules::toDegrees, (x, y, p) -> 0),
    ABS(Rules::abs, (x, y, p) -> 0),
    NEIGHBOUR(Rules::neighbour, (x, y, p) -> 0);

    /** A second derivative, from the argument, the result and the first derivative. */
    private interface Curvature {
        double at(double x, double y, double p);
    }

    private final DoubleBinaryOperator slope;
    private final Curvature curvature;

    UnaryFunction(DoubleBinaryOperator slope, Curvature curvature) {
        this.slope = slope;
        this.curvature = curvature;
    }

    /** Records y = f(x), where x is the value of entry {@code a}, as the methods of {@link Recording} do. */
    public int record(Recording recording, int a, double x, double y) {
        if (a == Recording.NO_ENTRY) {
            return Recording.NO_ENTRY;
        }
        double p = slope.applyAsDouble(x, y);
        Narrator narrator = recording.narrator();
        if (narrator != null) {
            narrator.unary(this, a, p);
            return narrator.endEntry();
        }
        return recording.unary(a, p, recording.isSecondOrder() ? curvature.at(x, y, p) : 0);
    }
}
