package org.adjoint4j.bytecode.fuzz;

import java.util.Arrays;

/**
 * A number with its gradient and its Hessian times a direction, carried forward. It shares no code with the library.
 *
 * <p>Beside each derivative goes the sum of the magnitudes of its terms. Another order of evaluation may differ by a
 * few roundings of that sum, however much the terms cancel.
 */
public final class Dual implements Comparable<Dual> {
    /** The counterpart of a scalar function. */
    public interface Function {
        Dual value(Dual[] x);
    }

    /** Ends a program that would take too long to check. No generated code catches it. */
    static final class OutOfFuel extends Error {
        private static final long serialVersionUID = 1L;
    }

    static final int MOST_INPUTS = 6;
    private static final int FUEL = 100_000;
    private static final ThreadLocal<int[]> OPERATIONS = ThreadLocal.withInitial(() -> new int[1]);
    private static final Dual ZERO = of(0);

    private final double value;
    final double[] gradient = new double[MOST_INPUTS];
    final double[] product = new double[MOST_INPUTS];
    private double tangent;
    double gradientTerms;
    double productTerms;
    /** Whether a float lies on a path from the inputs, so that derivatives may have a float's precision. */
    boolean throughFloat;

    private Dual(double value) {
        this.value = value;
    }

    /** Returns {@code f} at {@code x}, with the product along {@code v}, whose components are at most 1 in size. */
    static Dual evaluate(Function f, double[] x, double[] v) {
        Dual[] inputs = new Dual[x.length];
        for (int i = 0; i < x.length; i++) {
            inputs[i] = of(x[i]);
            inputs[i].gradient[i] = 1;
            inputs[i].tangent = v[i];
            inputs[i].gradientTerms = 1;
        }
        OPERATIONS.get()[0] = 0;
        try {
            return f.value(inputs);
        } finally {
            int operations = OPERATIONS.get()[0];
            OPERATIONS.remove();
            requireFuel(operations); // a jump out of a finally block may have dropped the error
        }
    }

    private static void requireFuel(int operations) {
        if (operations > FUEL) {
            throw new OutOfFuel();
        }
    }

    /** The chain rule, from the partial derivatives of y by a and b. */
    private static Dual chain(double y, Dual a, Dual b, double ya, double yb, double yaa, double yab, double ybb) {
        requireFuel(++OPERATIONS.get()[0]);
        Dual result = new Dual(y);
        result.addOperand(a, ya, yaa, b, yab);
        result.addOperand(b, yb, ybb, a, yab);
        return result;
    }

    private void addOperand(Dual a, double ya, double yaa, Dual other, double mixed) {
        if (a.gradientTerms == 0 && a.productTerms == 0) {
            return; // the partial derivative by a constant need not exist
        }
        double yab = other.gradientTerms == 0 ? 0 : mixed;
        double tangentOfPartial = yaa * a.tangent + yab * other.tangent;
        for (int i = 0; i < MOST_INPUTS; i++) {
            gradient[i] += ya * a.gradient[i];
            product[i] += ya * a.product[i] + tangentOfPartial * a.gradient[i];
        }
        tangent += ya * a.tangent;
        gradientTerms += Math.abs(ya) * a.gradientTerms;
        productTerms += Math.abs(ya) * a.productTerms
                + (Math.abs(yaa) * a.gradientTerms + Math.abs(yab) * other.gradientTerms) * a.gradientTerms;
        throughFloat |= a.throughFloat;
    }

    private static Dual chain(double y, Dual a, double ya, double yaa) {
        return chain(y, a, ZERO, ya, 0, yaa, 0, 0);
    }

    /** Returns this number's derivatives with a value that was rounded in another way. */
    Dual withValue(double rounded) {
        return chain(rounded, this, 1, 0);
    }

    public static Dual of(double value) {
        return new Dual(value);
    }

    public double primal() {
        return value;
    }

    public static Dual hold(Dual a) {
        return of(a.value);
    }

    public static Dual[] hold(Dual[] values) {
        return Arrays.stream(values).map(Dual::hold).toArray(Dual[]::new);
    }

    public static Dual toFloat(Dual a) {
        Dual result = a.withValue((float) a.value);
        result.throughFloat = a.gradientTerms != 0 || a.productTerms != 0;
        return result;
    }

    public static Dual add(Dual a, Dual b) {
        return chain(a.value + b.value, a, b, 1, 1, 0, 0, 0);
    }

    public static Dual sub(Dual a, Dual b) {
        return chain(a.value - b.value, a, b, 1, -1, 0, 0, 0);
    }

    public static Dual mul(Dual a, Dual b) {
        return chain(a.value * b.value, a, b, b.value, a.value, 0, 1, 0);
    }

    public static Dual div(Dual a, Dual b) {
        double r = 1 / b.value;
        return chain(a.value / b.value, a, b, r, -a.value * r * r, 0, -r * r, 2 * a.value * r * r * r);
    }

    public static Dual rem(Dual a, Dual b) {
        double y = a.value % b.value;
        return chain(y, a, b, 1, Math.rint((y - a.value) / b.value), 0, 0, 0);
    }

    public static Dual neg(Dual a) {
        return chain(-a.value, a, -1, 0);
    }

    public static Dual fma(Dual a, Dual b, Dual c) {
        return add(mul(a, b), c).withValue(Math.fma(a.value, b.value, c.value));
    }

    public static Dual pow(Dual a, Dual b) {
        double u = a.value;
        double p = b.value;
        double y = Math.pow(u, p);
        double log = Math.log(u);
        double ya = p == 0 ? 0 : p * Math.pow(u, p - 1);
        double yaa = p == 0 || p == 1 ? 0 : p * (p - 1) * Math.pow(u, p - 2);
        return chain(y, a, b, ya, y * log, yaa, y / u * (1 + p * log), y * log * log);
    }

    public static Dual hypot(Dual a, Dual b) {
        return sqrt(add(mul(a, a), mul(b, b))).withValue(Math.hypot(a.value, b.value));
    }

    public static Dual atan2(Dual a, Dual b) {
        return atan(div(a, b)).withValue(Math.atan2(a.value, b.value));
    }

    public static Dual max(Dual a, Dual b) {
        double share = (1 + Math.signum(a.value - b.value)) / 2;
        return chain(Math.max(a.value, b.value), a, b, share, 1 - share, 0, 0, 0);
    }

    public static Dual min(Dual a, Dual b) {
        return neg(max(neg(a), neg(b))).withValue(Math.min(a.value, b.value));
    }

    public static Dual abs(Dual a) {
        return chain(Math.abs(a.value), a, Math.signum(a.value), 0);
    }

    public static Dual copySign(Dual a, Dual sign) {
        return mul(abs(a), of(Math.copySign(1, sign.value)));
    }

    public static Dual sqrt(Dual a) {
        double y = Math.sqrt(a.value);
        return chain(y, a, 0.5 / y, -0.25 / (y * a.value));
    }

    public static Dual cbrt(Dual a) {
        double y = Math.cbrt(a.value);
        return chain(y, a, y / (3 * a.value), -2 * y / (9 * a.value * a.value));
    }

    public static Dual exp(Dual a) {
        double y = Math.exp(a.value);
        return chain(y, a, y, y);
    }

    public static Dual expm1(Dual a) {
        return exp(a).withValue(Math.expm1(a.value));
    }

    public static Dual log(Dual a) {
        return chain(Math.log(a.value), a, 1 / a.value, -1 / (a.value * a.value));
    }

    public static Dual log10(Dual a) {
        return div(log(a), of(Math.log(10))).withValue(Math.log10(a.value));
    }

    public static Dual log1p(Dual a) {
        return log(add(of(1), a)).withValue(Math.log1p(a.value));
    }

    public static Dual sin(Dual a) {
        return chain(Math.sin(a.value), a, Math.cos(a.value), -Math.sin(a.value));
    }

    public static Dual cos(Dual a) {
        return chain(Math.cos(a.value), a, -Math.sin(a.value), -Math.cos(a.value));
    }

    public static Dual tan(Dual a) {
        return div(sin(a), cos(a)).withValue(Math.tan(a.value));
    }

    public static Dual asin(Dual a) {
        double slope = 1 / Math.sqrt(1 - a.value * a.value);
        return chain(Math.asin(a.value), a, slope, a.value * slope * slope * slope);
    }

    public static Dual acos(Dual a) {
        return neg(asin(a)).withValue(Math.acos(a.value));
    }

    public static Dual atan(Dual a) {
        double slope = 1 / (1 + a.value * a.value);
        return chain(Math.atan(a.value), a, slope, -2 * a.value * slope * slope);
    }

    public static Dual sinh(Dual a) {
        return chain(Math.sinh(a.value), a, Math.cosh(a.value), Math.sinh(a.value));
    }

    public static Dual cosh(Dual a) {
        return chain(Math.cosh(a.value), a, Math.sinh(a.value), Math.cosh(a.value));
    }

    public static Dual tanh(Dual a) {
        double y = Math.tanh(a.value);
        double slope = Math.pow(Math.cosh(a.value), -2);
        return chain(y, a, slope, -2 * y * slope);
    }

    public static Dual toRadians(Dual a) {
        return chain(Math.toRadians(a.value), a, Math.toRadians(1), 0);
    }

    public static Dual toDegrees(Dual a) {
        return chain(Math.toDegrees(a.value), a, Math.toDegrees(1), 0);
    }

    public static Dual floor(Dual a) {
        return of(Math.floor(a.value));
    }

    public static Dual ceil(Dual a) {
        return of(Math.ceil(a.value));
    }

    public static Dual rint(Dual a) {
        return of(Math.rint(a.value));
    }

    public static Dual signum(Dual a) {
        return of(Math.signum(a.value));
    }

    // The rest stands in for the methods of Double.

    public static Dual valueOf(Dual a) {
        return a;
    }

    public Dual doubleValue() {
        return this;
    }

    public static Dual sum(Dual a, Dual b) {
        return add(a, b);
    }

    public static int compare(Dual a, Dual b) {
        return Double.compare(a.value, b.value);
    }

    @Override
    public int compareTo(Dual other) {
        return compare(this, other);
    }
}
