package org.adjoint4j.bytecode.internal.model;

/**
 * Surrogates for the functions of Commons Math and Hipparchus that {@link Math} lacks. Only their first and second
 * derivatives are used, so one whose slope is s near x may simply be {@code sloped(x, s(halfway(x)))}.
 */
public final class SpecialFunctions {
    /** From here on the asymptotic series for digamma is good to rounding, with two derivatives. */
    private static final double ASYMPTOTIC = 24;

    private SpecialFunctions() {}

    public static double pow(double base, int exponent) {
        return Math.pow(base, exponent);
    }

    public static double pow(double base, long exponent) {
        return Math.pow(base, (double) exponent);
    }

    public static double log(double base, double x) {
        return Math.log(x) / Math.log(base);
    }

    public static double linearCombination(double a1, double b1, double a2, double b2) {
        return a1 * b1 + a2 * b2;
    }

    public static double linearCombination(double a1, double b1, double a2, double b2, double a3, double b3) {
        return a1 * b1 + a2 * b2 + a3 * b3;
    }

    public static double linearCombination(
            double a1, double b1, double a2, double b2, double a3, double b3, double a4, double b4) {
        return a1 * b1 + a2 * b2 + a3 * b3 + a4 * b4;
    }

    public static double linearCombination(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double asinh(double x) {
        return RuleModels.change(1 / Math.hypot(1, RuleModels.halfway(x)), x);
    }

    public static double acosh(double x) {
        double middle = RuleModels.halfway(x);
        return RuleModels.change(1 / (Math.sqrt(middle - 1) * Math.sqrt(middle + 1)), x);
    }

    public static double atanh(double x) {
        return 0.5 * (Math.log1p(x) - Math.log1p(-x));
    }

    public static double erf(double x) {
        double middle = RuleModels.halfway(x);
        return RuleModels.change(2 / Math.sqrt(Math.PI) * Math.exp(-middle * middle), x);
    }

    public static double erf(double from, double to) {
        return erf(to) - erf(from);
    }

    public static double erfc(double x) {
        return -erf(x);
    }

    public static double logGamma(double x) {
        return RuleModels.change(digamma(RuleModels.halfway(x)), x);
    }

    public static double logGamma1p(double x) {
        return logGamma(1 + x);
    }

    /** Abramowitz and Stegun, eq. 6.3.5 to move x up, 6.3.7 to reflect it, and the series 6.3.18. */
    public static double digamma(double x) {
        double sum = x < 0 ? -Math.PI / Math.tan(Math.PI * x) : 0;
        double z = x < 0 ? 1 - x : x;
        for (; z < ASYMPTOTIC; z++) {
            sum -= 1 / z;
        }
        double w = 1 / (z * z);
        double series =
                1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240 - w * (1.0 / 132 - w * 691 / 32760))));
        return sum + Math.log(z) - 0.5 / z - w * series;
    }
}
