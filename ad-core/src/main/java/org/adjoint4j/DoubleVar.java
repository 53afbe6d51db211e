package org.adjoint4j;

import static org.adjoint4j.internal.tape.Recording.NO_ENTRY;

import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.Rules;
import org.adjoint4j.internal.tape.BinaryFunction;
import org.adjoint4j.internal.tape.Recording;
import org.adjoint4j.internal.tape.UnaryFunction;

/**
 * An immutable number whose operations a {@link Tape} records. Each method computes, bit for bit, what the operator or
 * the method of {@link Math} with its name does, with this number as the first argument. The arithmetic is named so
 * that Kotlin's operators work on it.
 *
 * <p>Constants mix with every tape. Any other operands must be of one tape and one evaluation, or the operation throws
 * {@link IllegalStateException}. Comparisons look at values alone and record nothing. {@link #equals} is identity, as
 * two variables with one value can have different derivatives.
 */
public final class DoubleVar implements Comparable<DoubleVar> {
    private final double value;
    private final Recording recording;
    private final int entry;

    DoubleVar(double value, Recording recording, int entry) {
        this.value = value;
        this.recording = recording;
        this.entry = entry;
    }

    /** Returns a number that depends on nothing, for use with any tape. */
    public static DoubleVar constant(double value) {
        return new DoubleVar(value, Recording.CONSTANTS, NO_ENTRY);
    }

    /** Returns the plain value. What is computed from it is a constant to the tape. */
    public double value() {
        return value;
    }

    /** Returns the sum of {@code terms}, added in order to 0, as one operation. */
    public static DoubleVar sum(DoubleVar... terms) {
        Recording shared = Recording.CONSTANTS;
        double sum = 0;
        for (DoubleVar term : terms) {
            shared = shared.with(term.recording);
            sum += term.value;
        }
        boolean appended = terms.length % 2 == 1 && shared.appendCopy(terms[0].entry);
        for (int i = terms.length % 2; i < terms.length; i += 2) {
            appended |= shared.appendSum(terms[i].entry, terms[i + 1].entry);
        }
        return new DoubleVar(sum, shared, shared.endEntry(appended));
    }

    /** Returns the sum of {@code a[i] * b[i]}, added in order to 0, as one operation. */
    public static DoubleVar dot(DoubleVar[] a, DoubleVar[] b) {
        Arguments.requireSameLength("a", a.length, "b", b.length);
        Recording shared = Recording.CONSTANTS;
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            shared = shared.with(a[i].recording).with(b[i].recording);
            sum += a[i].value * b[i].value;
        }
        boolean appended = false;
        for (int i = 0; i < a.length; i++) {
            appended |= shared.appendProduct(a[i].entry, a[i].value, b[i].entry, b[i].value);
        }
        return new DoubleVar(sum, shared, shared.endEntry(appended));
    }

    /** Returns the sum of {@code a[i] * b[i]}, added in order to 0, as one operation. */
    public static DoubleVar dot(DoubleVar[] a, double[] b) {
        Arguments.requireSameLength("a", a.length, "b", b.length);
        Recording shared = Recording.CONSTANTS;
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            shared = shared.with(a[i].recording);
            sum += a[i].value * b[i];
        }
        boolean appended = a.length % 2 == 1 && shared.appendUnary(a[0].entry, b[0], 0);
        for (int i = a.length % 2; i < a.length; i += 2) {
            appended |= shared.appendBinary(a[i].entry, a[i + 1].entry, b[i], b[i + 1], 0, 0, 0);
        }
        return new DoubleVar(sum, shared, shared.endEntry(appended));
    }

    /** Returns {@code this + other}. */
    public DoubleVar plus(DoubleVar other) {
        Recording shared = recording.with(other.recording);
        return new DoubleVar(value + other.value, shared, shared.sum(entry, other.entry));
    }

    /** Returns {@code this + other}. */
    public DoubleVar plus(double other) {
        return new DoubleVar(value + other, recording, recording.copy(entry));
    }

    /** Returns {@code this - other}. */
    public DoubleVar minus(DoubleVar other) {
        Recording shared = recording.with(other.recording);
        return new DoubleVar(value - other.value, shared, shared.difference(entry, other.entry));
    }

    /** Returns {@code this - other}. */
    public DoubleVar minus(double other) {
        return new DoubleVar(value - other, recording, recording.copy(entry));
    }

    /** Returns {@code this * other}. */
    public DoubleVar times(DoubleVar other) {
        Recording shared = recording.with(other.recording);
        return new DoubleVar(value * other.value, shared, shared.product(entry, value, other.entry, other.value));
    }

    /** Returns {@code this * other}. */
    public DoubleVar times(double other) {
        return linear(value * other, other);
    }

    /** Returns {@code this / other}. */
    public DoubleVar div(DoubleVar other) {
        return apply(BinaryFunction.QUOTIENT, other, value / other.value);
    }

    /** Returns {@code this / other}. */
    public DoubleVar div(double other) {
        double y = value / other;
        return linear(y, Rules.quotientByDividend(value, other, y));
    }

    /** Returns {@code this % other}. */
    public DoubleVar rem(DoubleVar other) {
        return apply(BinaryFunction.REMAINDER, other, value % other.value);
    }

    /** Returns {@code this % other}. */
    public DoubleVar rem(double other) {
        return rem(constant(other));
    }

    /** Returns {@code -this}. */
    public DoubleVar unaryMinus() {
        return linear(-value, -1);
    }

    /** Returns this number to the power of {@code exponent}. */
    public DoubleVar pow(DoubleVar exponent) {
        return apply(BinaryFunction.POW, exponent, Math.pow(value, exponent.value));
    }

    /** Returns this number to the power of {@code exponent}. */
    public DoubleVar pow(double exponent) {
        if (exponent == 2) { // common, and its derivative needs no second call of pow
            return new DoubleVar(Math.pow(value, 2), recording, recording.product(entry, value, entry, value));
        }
        return pow(constant(exponent));
    }

    /** Returns the square root, whose derivative at 0 is +∞. */
    public DoubleVar sqrt() {
        return apply(UnaryFunction.SQRT, Math.sqrt(value));
    }

    /** Returns the cube root. */
    public DoubleVar cbrt() {
        return apply(UnaryFunction.CBRT, Math.cbrt(value));
    }

    /** Returns e to the power of this number. */
    public DoubleVar exp() {
        return apply(UnaryFunction.EXP, Math.exp(value));
    }

    /** Returns {@code exp(this) - 1}, accurate near 0. */
    public DoubleVar expm1() {
        return apply(UnaryFunction.EXPM1, Math.expm1(value));
    }

    /** Returns the natural logarithm. */
    public DoubleVar log() {
        return apply(UnaryFunction.LOG, Math.log(value));
    }

    /** Returns the logarithm to base 10. */
    public DoubleVar log10() {
        return apply(UnaryFunction.LOG10, Math.log10(value));
    }

    /** Returns {@code log(1 + this)}, accurate near 0. */
    public DoubleVar log1p() {
        return apply(UnaryFunction.LOG1P, Math.log1p(value));
    }

    /** Returns the sine. */
    public DoubleVar sin() {
        return apply(UnaryFunction.SIN, Math.sin(value));
    }

    /** Returns the cosine. */
    public DoubleVar cos() {
        return apply(UnaryFunction.COS, Math.cos(value));
    }

    /** Returns the tangent. */
    public DoubleVar tan() {
        return apply(UnaryFunction.TAN, Math.tan(value));
    }

    /** Returns the arc sine. */
    public DoubleVar asin() {
        return apply(UnaryFunction.ASIN, Math.asin(value));
    }

    /** Returns the arc cosine. */
    public DoubleVar acos() {
        return apply(UnaryFunction.ACOS, Math.acos(value));
    }

    /** Returns the arc tangent. */
    public DoubleVar atan() {
        return apply(UnaryFunction.ATAN, Math.atan(value));
    }

    /** Returns the hyperbolic sine. */
    public DoubleVar sinh() {
        return apply(UnaryFunction.SINH, Math.sinh(value));
    }

    /** Returns the hyperbolic cosine. */
    public DoubleVar cosh() {
        return apply(UnaryFunction.COSH, Math.cosh(value));
    }

    /** Returns the hyperbolic tangent. */
    public DoubleVar tanh() {
        return apply(UnaryFunction.TANH, Math.tanh(value));
    }

    /** Returns this angle in degrees as radians. */
    public DoubleVar toRadians() {
        return apply(UnaryFunction.TO_RADIANS, Math.toRadians(value));
    }

    /** Returns this angle in radians as degrees. */
    public DoubleVar toDegrees() {
        return apply(UnaryFunction.TO_DEGREES, Math.toDegrees(value));
    }

    /** Returns the absolute value, whose derivative at 0 is 0. */
    public DoubleVar abs() {
        return apply(UnaryFunction.ABS, Math.abs(value));
    }

    /** Returns the next double above, with derivative 1. */
    public DoubleVar nextUp() {
        return apply(UnaryFunction.NEIGHBOUR, Math.nextUp(value));
    }

    /** Returns the next double below, with derivative 1. */
    public DoubleVar nextDown() {
        return apply(UnaryFunction.NEIGHBOUR, Math.nextDown(value));
    }

    /** Returns the angle of the point ({@code x}, this). Its derivatives at the origin are 0. */
    public DoubleVar atan2(DoubleVar x) {
        return apply(BinaryFunction.ATAN2, x, Math.atan2(value, x.value));
    }

    /** Returns the angle of the point ({@code x}, this). Its derivatives at the origin are 0. */
    public DoubleVar atan2(double x) {
        return atan2(constant(x));
    }

    /** Returns the length of the vector (this, {@code other}). Its derivatives at the origin are 0. */
    public DoubleVar hypot(DoubleVar other) {
        return apply(BinaryFunction.HYPOT, other, Math.hypot(value, other.value));
    }

    /** Returns the length of the vector (this, {@code other}). Its derivatives at the origin are 0. */
    public DoubleVar hypot(double other) {
        return hypot(constant(other));
    }

    /** Returns the larger number. At a tie each has derivative ½. */
    public DoubleVar max(DoubleVar other) {
        return apply(BinaryFunction.MAX, other, Math.max(value, other.value));
    }

    /** Returns the larger number. At a tie each has derivative ½. */
    public DoubleVar max(double other) {
        return max(constant(other));
    }

    /** Returns the smaller number. At a tie each has derivative ½. */
    public DoubleVar min(DoubleVar other) {
        return apply(BinaryFunction.MIN, other, Math.min(value, other.value));
    }

    /** Returns the smaller number. At a tie each has derivative ½. */
    public DoubleVar min(double other) {
        return min(constant(other));
    }

    /** Returns this number less the nearest multiple of {@code divisor}. */
    public DoubleVar IEEEremainder(DoubleVar divisor) {
        return apply(BinaryFunction.REMAINDER, divisor, Math.IEEEremainder(value, divisor.value));
    }

    /** Returns this number less the nearest multiple of {@code divisor}. */
    public DoubleVar IEEEremainder(double divisor) {
        return IEEEremainder(constant(divisor));
    }

    /** Returns this magnitude with the sign of {@code sign}. */
    public DoubleVar copySign(DoubleVar sign) {
        return within(recording.with(sign.recording)).copySign(sign.value);
    }

    /** Returns this magnitude with the sign of {@code sign}. */
    public DoubleVar copySign(double sign) {
        double y = Math.copySign(value, sign);
        return linear(y, Rules.copySign(value, sign, y));
    }

    /** Returns the next double towards {@code direction}, with derivative 1. */
    public DoubleVar nextAfter(DoubleVar direction) {
        return within(recording.with(direction.recording)).nextAfter(direction.value);
    }

    /** Returns the next double towards {@code direction}, with derivative 1. */
    public DoubleVar nextAfter(double direction) {
        double y = Math.nextAfter(value, direction);
        return linear(y, Rules.nextAfter(value, direction, y));
    }

    /** Returns this number times 2 to the power of {@code exponent}. */
    public DoubleVar scalb(int exponent) {
        double y = Math.scalb(value, exponent);
        return linear(y, Rules.scalb(value, exponent, y));
    }

    /** Returns {@code this * factor + addend}, rounded once. */
    public DoubleVar fma(DoubleVar factor, DoubleVar addend) {
        Recording shared = recording.with(factor.recording).with(addend.recording);
        boolean appended = shared.appendProduct(entry, value, factor.entry, factor.value);
        appended |= shared.appendCopy(addend.entry);
        return new DoubleVar(Math.fma(value, factor.value, addend.value), shared, shared.endEntry(appended));
    }

    /** Returns {@code max(low).min(high)}. A NaN bound, or {@code low} above {@code high}, is an argument error. */
    public DoubleVar clamp(DoubleVar low, DoubleVar high) {
        if (Double.isNaN(high.value) || Double.compare(low.value, high.value) > 0) {
            throw new IllegalArgumentException("cannot clamp between " + low + " and " + high);
        }
        return max(low).min(high);
    }

    /** Returns {@code max(low).min(high)}. A NaN bound, or {@code low} above {@code high}, is an argument error. */
    public DoubleVar clamp(double low, double high) {
        return clamp(constant(low), constant(high));
    }

    /** Returns {@code (float) this}, with derivative 1. */
    public DoubleVar roundToFloat() {
        return new DoubleVar((float) value, recording, recording.copy(entry));
    }

    /** Returns the nearest integer at or below, with derivative 0. */
    public DoubleVar floor() {
        return new DoubleVar(Math.floor(value), recording, NO_ENTRY);
    }

    /** Returns the nearest integer at or above, with derivative 0. */
    public DoubleVar ceil() {
        return new DoubleVar(Math.ceil(value), recording, NO_ENTRY);
    }

    /** Returns the nearest integer, the even one at a tie, with derivative 0. */
    public DoubleVar rint() {
        return new DoubleVar(Math.rint(value), recording, NO_ENTRY);
    }

    /** Returns the sign as -1, 0 or 1, with derivative 0. */
    public DoubleVar signum() {
        return new DoubleVar(Math.signum(value), recording, NO_ENTRY);
    }

    /** Returns the spacing of doubles here, with derivative 0. */
    public DoubleVar ulp() {
        return new DoubleVar(Math.ulp(value), recording, NO_ENTRY);
    }

    /** Returns the nearest integer, the larger one at a tie. */
    public long round() {
        return Math.round(value);
    }

    /** Returns the binary exponent. */
    public int getExponent() {
        return Math.getExponent(value);
    }

    /** Returns {@code this < other}, which is false if either is NaN. */
    public boolean lessThan(DoubleVar other) {
        return value < other.value;
    }

    /** Returns {@code this < other}, which is false if either is NaN. */
    public boolean lessThan(double other) {
        return value < other;
    }

    /** Returns {@code this <= other}, which is false if either is NaN. */
    public boolean lessThanOrEqualTo(DoubleVar other) {
        return value <= other.value;
    }

    /** Returns {@code this <= other}, which is false if either is NaN. */
    public boolean lessThanOrEqualTo(double other) {
        return value <= other;
    }

    /** Returns {@code this > other}, which is false if either is NaN. */
    public boolean greaterThan(DoubleVar other) {
        return value > other.value;
    }

    /** Returns {@code this > other}, which is false if either is NaN. */
    public boolean greaterThan(double other) {
        return value > other;
    }

    /** Returns {@code this >= other}, which is false if either is NaN. */
    public boolean greaterThanOrEqualTo(DoubleVar other) {
        return value >= other.value;
    }

    /** Returns {@code this >= other}, which is false if either is NaN. */
    public boolean greaterThanOrEqualTo(double other) {
        return value >= other;
    }

    /** Returns {@code this == other}, which is false if either is NaN. */
    public boolean equalTo(DoubleVar other) {
        return value == other.value;
    }

    /** Returns {@code this == other}, which is false if either is NaN. */
    public boolean equalTo(double other) {
        return value == other;
    }

    /** Orders by value, with -0.0 equal to 0.0 and NaN above everything. This is not consistent with equals. */
    @Override
    public int compareTo(DoubleVar other) {
        return compareTo(other.value);
    }

    /** Compares with a plain number, as {@link #compareTo(DoubleVar)} does. */
    public int compareTo(double other) {
        return value == other ? 0 : Double.compare(value, other);
    }

    /** Returns the value as text. */
    @Override
    public String toString() {
        return Double.toString(value);
    }

    /** Returns this number's entry, which is {@code NO_ENTRY} for a constant, after checking whose it is. */
    int entryIn(Recording expected) {
        expected.with(recording);
        return entry;
    }

    private DoubleVar within(Recording shared) {
        return new DoubleVar(value, shared, entry);
    }

    private DoubleVar linear(double y, double slope) {
        return new DoubleVar(y, recording, recording.unary(entry, slope, 0));
    }

    private DoubleVar apply(UnaryFunction function, double y) {
        return new DoubleVar(y, recording, function.record(recording, entry, value, y));
    }

    private DoubleVar apply(BinaryFunction function, DoubleVar other, double y) {
        Recording shared = recording.with(other.recording);
        return new DoubleVar(y, shared, function.record(shared, entry, value, other.entry, other.value, y));
    }
}
