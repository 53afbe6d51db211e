package org.adjoint4j.bytecode.internal.loops;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * An int within a loop, as stride × counter + Σ factor × term + constant, where no term changes in the loop. Both
 * sides wrap round alike, so the equation is exact.
 */
public record Affine(int stride, Map<Value, Integer> terms, int constant) {
    /** An index may share its parts, so that the work doubles with each level. Written indices are far shallower. */
    private static final int MAX_DEPTH = 12;

    /** Returns null if the value has no such form. {@code inside} holds the loop's regions. */
    static @Nullable Affine of(Value value, Value counter, Set<Region> inside, int depth) {
        if (value.constant() instanceof Integer number) {
            return new Affine(0, Map.of(), number);
        }
        if (value.equals(counter)) {
            return new Affine(1, Map.of(), 0);
        }
        Op op = value.definer();
        Affine parts = op == null || depth == MAX_DEPTH ? null : of(op, counter, inside, depth + 1);
        return parts != null || inside.contains(value.owner()) ? parts : new Affine(0, Map.of(value, 1), 0);
    }

    private static @Nullable Affine of(Op op, Value counter, Set<Region> inside, int depth) {
        boolean scales = op.code() == Opcode.MUL && op.arg(1).isConstant();
        if (!scales && op.code() != Opcode.ADD && op.code() != Opcode.SUB && op.code() != Opcode.NEG) {
            return null;
        }
        Affine first = of(op.arg(0), counter, inside, depth);
        Affine last = op.code() == Opcode.NEG ? first : of(op.arg(1), counter, inside, depth);
        if (first == null || last == null) {
            return null;
        }
        Affine zero = new Affine(0, Map.of(), 0);
        if (scales || op.code() == Opcode.NEG) {
            return zero.plus(first, scales ? last.constant : -1);
        }
        return first.plus(last, op.code() == Opcode.ADD ? 1 : -1);
    }

    public Affine plus(Affine other, int factor) {
        Map<Value, Integer> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((term, times) -> sum.merge(term, times * factor, Integer::sum));
        sum.values().removeIf(times -> times == 0);
        return new Affine(stride + factor * other.stride, sum, constant + factor * other.constant);
    }

    /** Whether two indices into shadows are each in one lane throughout, and not in the same. */
    public boolean isInOtherLane(@Nullable Affine other, Lanes lanes) {
        int width = lanes.width();
        return other != null
                && isInOneLane(width)
                && other.isInOneLane(width)
                && (constant - other.constant) % width != 0;
    }

    private boolean isInOneLane(int width) {
        return stride % width == 0 && terms.values().stream().allMatch(factor -> factor % width == 0);
    }

    public Affine withConstant(int other) {
        return new Affine(stride, terms, other);
    }

    /** Computes the value for a given count. {@code copyOf} gives each term as the code being built knows it. */
    public Value at(Value count, Builder builder, UnaryOperator<Value> copyOf) {
        Value fixed = Value.of(0);
        for (Map.Entry<Value, Integer> term : terms.entrySet()) {
            Value scaled = builder.mul(copyOf.apply(term.getKey()), term.getValue());
            fixed = builder.add(fixed, scaled);
        }
        Value moving = builder.mul(count, stride);
        return builder.add(builder.add(moving, fixed), constant);
    }
}
