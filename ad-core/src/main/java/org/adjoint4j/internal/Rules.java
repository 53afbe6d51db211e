package org.adjoint4j.internal;

import java.util.Set;

/**
 * The first derivatives of the elementary functions, each stated once.
 *
 * <p>A rule takes the function's arguments and then its result {@code y}. The tape calls these methods. The generator
 * lifts their bytecode, so it sees which values a rule reads, and gets second derivatives by differentiating it. A
 * rule must therefore not take a shortcut at a single point where the function is smooth. An argument without a rule
 * has derivative zero. The tape cannot differentiate a rule, so its {@code UnaryFunction} and {@code BinaryFunction}
 * state the second derivatives, and a test holds those against the generator's.
 */
@SuppressWarnings("unused") // all rules of one function share a signature
public final class Rules {
    /** Piecewise constant functions. */
    public static final Set<String> STEPS = Set.of("ceil", "floor", "rint", "round", "signum", "ulp", "getExponent");

    private static final double LN_10 = 2.302585092994046;

    private Rules() {}

    /** The product in the chain rule: zero times anything, infinity and NaN included, is zero. */
    public static double times(double a, double b) {
        double product = a * b;
        return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    @Partial(of = "/")
    public static double quotientByDividend(double a, double b, double y) {
        return 1 / b;
    }

    @Partial(of = "/", by = 1)
    public static double quotientByDivisor(double a, double b, double y) {
        return -times(y, 1 / b); // -a / b² would overflow sooner
    }

    @Partial(of = {"%", "IEEEremainder"})
    public static double remainderByDividend(double a, double b, double y) {
        return 1;
    }

    @Partial(
            of = {"%", "IEEEremainder"},
            by = 1)
    public static double remainderByDivisor(double a, double b, double y) {
        return -Math.rint((a - y) / b);
    }

    @Partial(of = "sqrt")
    public static double sqrt(double x, double y) {
        return 0.5 / Math.abs(y); // +∞ at 0 and at -0.0, on purpose
    }

    @Partial(of = "cbrt")
    public static double cbrt(double x, double y) {
        return 1 / (3 * y * y);
    }

    @Partial(of = "exp")
    public static double exp(double x, double y) {
        return y;
    }

    @Partial(of = "expm1")
    public static double expm1(double x, double y) {
        return Math.exp(x); // y + 1 cancels for negative x
    }

    @Partial(of = "log")
    public static double log(double x, double y) {
        return 1 / x;
    }

    @Partial(of = "log10")
    public static double log10(double x, double y) {
        return 1 / LN_10 / x;
    }

    @Partial(of = "log1p")
    public static double log1p(double x, double y) {
        return 1 / (1 + x);
    }

    @Partial(of = "pow")
    public static double powByBase(double a, double b, double y) {
        return times(b, Math.pow(a, b - 1));
    }

    @Partial(of = "pow", by = 1)
    public static double powByExponent(double a, double b, double y) {
        return times(y, Math.log(a));
    }

    @Partial(of = "sin")
    public static double sin(double x, double y) {
        return Math.cos(x);
    }

    @Partial(of = "cos")
    public static double cos(double x, double y) {
        return -Math.sin(x);
    }

    @Partial(of = "tan")
    public static double tan(double x, double y) {
        return 1 + y * y;
    }

    @Partial(of = "asin")
    public static double asin(double x, double y) {
        return 1 / Math.sqrt((1 - x) * (1 + x));
    }

    @Partial(of = "acos")
    public static double acos(double x, double y) {
        return -1 / Math.sqrt((1 - x) * (1 + x));
    }

    @Partial(of = "atan")
    public static double atan(double x, double y) {
        return 1 / (1 + x * x);
    }

    @Partial(of = "atan2")
    public static double atan2ByFirst(double a, double b, double y) {
        double radius = Math.hypot(a, b);
        return radius == 0 ? 0 : b / radius / radius;
    }

    @Partial(of = "atan2", by = 1)
    public static double atan2BySecond(double a, double b, double y) {
        double radius = Math.hypot(a, b);
        return radius == 0 ? 0 : -a / radius / radius;
    }

    @Partial(of = "sinh")
    public static double sinh(double x, double y) {
        return Math.cosh(x);
    }

    @Partial(of = "cosh")
    public static double cosh(double x, double y) {
        return Math.sinh(x);
    }

    @Partial(of = "tanh")
    public static double tanh(double x, double y) {
        if (Math.abs(y) < 0.99) { // 1 - y² loses under two digits, and saves a call of exp
            return 1 - y * y;
        }
        double decay = Math.exp(-2 * Math.abs(x)); // in the tails 1 - y² has no correct digit left
        return 4 * decay / ((1 + decay) * (1 + decay));
    }

    @Partial(of = "hypot")
    public static double hypotByFirst(double a, double b, double y) {
        return y == 0 ? 0 : a / y;
    }

    @Partial(of = "hypot", by = 1)
    public static double hypotBySecond(double a, double b, double y) {
        return y == 0 ? 0 : b / y;
    }

    @Partial(of = "toRadians")
    public static double toRadians(double x, double y) {
        return Math.PI / 180;
    }

    @Partial(of = "toDegrees")
    public static double toDegrees(double x, double y) {
        return 180 / Math.PI;
    }

    @Partial(of = "abs")
    public static double abs(double x, double y) {
        return Math.signum(x);
    }

    @Partial(of = "copySign")
    public static double copySign(double magnitude, double sign, double y) {
        return Math.signum(magnitude) * Math.signum(y);
    }

    @Partial(of = "max")
    public static double maxByFirst(double a, double b, double y) {
        return shareOfLarger(a, b);
    }

    @Partial(of = "max", by = 1)
    public static double maxBySecond(double a, double b, double y) {
        return shareOfLarger(b, a);
    }

    @Partial(of = "min")
    public static double minByFirst(double a, double b, double y) {
        return shareOfLarger(b, a);
    }

    @Partial(of = "min", by = 1)
    public static double minBySecond(double a, double b, double y) {
        return shareOfLarger(a, b);
    }

    // clamp(x, low, high) is min(high, max(x, low)).
    @Partial(of = "clamp")
    public static double clampByValue(double x, double low, double high, double y) {
        return shareOfLarger(x, low) * shareOfLarger(high, Math.max(x, low));
    }

    @Partial(of = "clamp", by = 1)
    public static double clampByLow(double x, double low, double high, double y) {
        return shareOfLarger(low, x) * shareOfLarger(high, Math.max(x, low));
    }

    @Partial(of = "clamp", by = 2)
    public static double clampByHigh(double x, double low, double high, double y) {
        return shareOfLarger(Math.max(x, low), high);
    }

    @Partial(of = "fma")
    public static double fmaByFirst(double a, double b, double c, double y) {
        return b;
    }

    @Partial(of = "fma", by = 1)
    public static double fmaBySecond(double a, double b, double c, double y) {
        return a;
    }

    @Partial(of = "fma", by = 2)
    public static double fmaByAddend(double a, double b, double c, double y) {
        return 1;
    }

    @Partial(of = "scalb")
    public static double scalb(double x, double exponent, double y) {
        return Math.scalb(1.0, (int) exponent);
    }

    @Partial(of = {"nextUp", "nextDown"})
    public static double neighbour(double x, double y) {
        return 1;
    }

    @Partial(of = "nextAfter")
    public static double nextAfter(double x, double direction, double y) {
        return 1;
    }

    /** A tie is split evenly, so that max(a, a) has derivative 1. */
    private static double shareOfLarger(double a, double b) {
        return a > b ? 1 : a < b ? 0 : a == b ? 0.5 : Double.NaN;
    }
}
