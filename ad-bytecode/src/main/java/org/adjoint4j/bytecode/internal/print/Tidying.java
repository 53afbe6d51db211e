package org.adjoint4j.bytecode.internal.print;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Undoes what a reader does not need, and what the printed code can do without. */
final class Tidying extends Rewriter {
    private final Set<Value> neverNull = new HashSet<>();

    /** For a counter that runs from 0 or more towards the length of an array, that array. */
    private final Map<Value, Value> ranges = new HashMap<>();

    private Tidying(Builder builder) {
        super(builder);
    }

    static Function of(Function gradient) {
        return Rewriter.rewrite(gradient, (builder, source) -> {
            Tidying pass = new Tidying(builder);
            pass.neverNull.addAll(source == gradient ? source.params() : List.of());
            return pass;
        });
    }

    @Override
    protected void visit(Op op) {
        switch (op.code()) {
            case NULL_CHECK -> {}
            case NEW_ARRAY -> {
                neverNull.add(op.result());
                super.visit(op);
            }
            case FOR -> count((Ops.CountedLoop) op);
            case RESERVE, RELEASE -> {
                // Each block of the printed tape is an array of its own.
                super.visit(op);
                bind(op.result(1), Value.of(0));
            }
            default -> super.visit(op);
        }
    }

    /** A printed loop compares with {@code <} or {@code >}, so its counter need not meet the end exactly. */
    private void count(Ops.CountedLoop loop) {
        boolean up = loop.step() > 0;
        Value low = up ? loop.start() : loop.end();
        Value high = up ? loop.end() : loop.start();
        Op sum = high.definedBy(Opcode.ADD);
        Value offset = sum != null && sum.arg(1).isConstant() ? sum.arg(1) : Value.of(0);
        Value clamped = sum != null && sum.arg(1).isConstant() ? sum.arg(0) : high;
        Value plainHigh = map(high);
        if (clamped.definer() instanceof Ops.MathCall clamp
                && clamp.name().equals("max")
                && loop.countsInOnes()
                && isSum(low, clamp.arg(0), offset)) {
            plainHigh = builder.add(map(clamp.arg(1)), offset);
            Op length = clamp.arg(1).definedBy(Opcode.LENGTH);
            if (up && length != null && offset.is(0) && low.constant() instanceof Integer first && first >= 0) {
                ranges.put(loop.counter(), length.arg(0));
            }
        }
        List<Value> bounds = up ? List.of(map(low), plainHigh) : List.of(plainHigh, map(low));
        bind(loop.results(), builder.loop(loop.spec(), bounds, map(loop.initial()), copyRegion(loop.body())));
    }

    private static boolean isSum(Value sum, Value a, Value b) {
        return (b.is(0) && sum.equals(a))
                || (a.constant() instanceof Integer first
                        && b.constant() instanceof Integer second
                        && sum.is((double) first + second));
    }

    @Override
    protected Op.Spec specOf(Op op) {
        Op.Spec spec = super.specOf(op);
        boolean safe = op.is(Op.Flag.SPECULATIVE)
                && switch (op.code()) {
                    case LENGTH, GET_FIELD -> neverNull.contains(op.arg(0));
                    case LOAD -> op.arg(0).equals(ranges.get(op.arg(1)));
                    default -> false;
                };
        return safe ? spec.without(Op.Flag.SPECULATIVE).with(Op.Flag.SAFE) : spec;
    }
}
