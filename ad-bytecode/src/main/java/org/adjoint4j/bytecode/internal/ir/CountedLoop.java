package org.adjoint4j.bytecode.internal.ir;

import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Op.Draft;

/** A FOR. Its body takes a counter first, which moves by a constant step and meets the end exactly. */
public final class CountedLoop extends Loop {
    CountedLoop(Draft draft) {
        super(draft);
    }

    public Value start() {
        return arg(0);
    }

    public Value end() {
        return arg(1);
    }

    public int step() {
        return detail(Integer.class);
    }

    public Value counter() {
        return body().params().get(0);
    }

    /** How many rounds it makes, in code that knows its bounds by {@code copyOf}. */
    public Value rounds(Builder builder, UnaryOperator<Value> copyOf) {
        return roundsTo(copyOf.apply(end()), builder, copyOf);
    }

    /** How many it has made when its counter is {@code count}, which is a value of that code. */
    public Value roundsTo(Value count, Builder builder, UnaryOperator<Value> copyOf) {
        Value from = copyOf.apply(start());
        Value distance = step() > 0 ? builder.sub(count, from) : builder.sub(from, count);
        return builder.apply(Opcode.DIV, distance, Value.of(Math.abs(step())));
    }

    public boolean countsInOnes() {
        return Math.abs(step()) == 1;
    }
}
