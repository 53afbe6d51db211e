package org.adjoint4j.bytecode.internal.reverse;

import java.util.Map;
import java.util.TreeMap;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * An adjoint whose constant factor has not been applied yet. Factors that meet are multiplied here rather than at run
 * time, and like terms are collected: the adjoint of {@code 100 * t * t} is one product, 200 t.
 */
record ScaledValue(double factor, Value base) {
    static final ScaledValue ZERO = new ScaledValue(1, Adjoints.ZERO);

    /** A factor further from 1 is applied where it stands, since moving it could cause an overflow. */
    private static final double MAX_FACTOR = 0x1p20;

    /** Splits off the constant factor, if the value shows one. */
    static ScaledValue of(Value value) {
        Op op = value.definer();
        if (value.constant() instanceof Double number && isModerate(number)) {
            return new ScaledValue(number, Value.of(1.0));
        }
        if (op != null && op.code() == Opcode.NEG) {
            return new ScaledValue(-1, op.arg(0));
        }
        for (int i = 0; op != null && op.code() == Opcode.MUL && i < 2; i++) {
            if (op.arg(i).constant() instanceof Double number && isModerate(number)) {
                return new ScaledValue(number, op.arg(1 - i));
            }
        }
        return new ScaledValue(1, value);
    }

    static boolean isModerate(double factor) {
        return Math.abs(factor) <= MAX_FACTOR && Math.abs(factor) >= 1 / MAX_FACTOR;
    }

    /** Adds up terms. A factor that divides all the others is left outside. */
    static ScaledValue sum(Map<Value, Double> terms, Builder builder) {
        Map<Double, ScaledValue> bySize = new TreeMap<>();
        terms.forEach((base, factor) ->
                bySize.merge(Math.abs(factor), new ScaledValue(factor, base), (a, b) -> a.plus(b, builder)));
        bySize.remove(0.0);
        double smallest = bySize.keySet().stream().findFirst().orElse(1.0);
        double common = bySize.keySet().stream().allMatch(size -> size % smallest == 0) ? smallest : 1;
        ScaledValue total = null;
        for (ScaledValue group : bySize.values()) {
            double ratio = group.factor / common;
            ScaledValue term = new ScaledValue(
                    Math.copySign(common, ratio), new ScaledValue(Math.abs(ratio), group.base).apply(builder));
            total = total == null ? term : total.plus(term, builder);
        }
        return total == null ? ZERO : total;
    }

    /** The two factors must be equal or opposite. */
    private ScaledValue plus(ScaledValue other, Builder builder) {
        return factor < 0 && other.factor > 0
                ? other.plus(this, builder)
                : new ScaledValue(
                        factor, builder.apply(factor == other.factor ? Opcode.ADD : Opcode.SUB, base, other.base));
    }

    boolean isZero() {
        return base.is(0);
    }

    ScaledValue negated() {
        return new ScaledValue(-factor, base);
    }

    Value apply(Builder builder) {
        return builder.apply(Opcode.TIMES, Value.of(factor), base);
    }
}
