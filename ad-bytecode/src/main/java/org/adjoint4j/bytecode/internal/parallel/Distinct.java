package org.adjoint4j.bytecode.internal.parallel;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.loops.Subscript;
import org.adjoint4j.bytecode.internal.pass.Obstacle;

/** The pairs of arrays that must be different ones for a loop's rounds to be independent. */
final class Distinct {
    private final Set<List<Value>> pairs = new LinkedHashSet<>();

    void require(Subscript write, Subscript other, LoopFacts facts) throws Obstacle {
        if (write.array().equals(other.array())
                || !facts.isInvariant(write.array())
                || !facts.isInvariant(other.array())) {
            String what = write.isInShadow() ? "has an adjoint" : "writes an element";
            throw new Obstacle(write.access(), what + " that another round may use");
        }
        pairs.add(List.of(write.array(), other.array()));
    }

    /** Gives {@code value} if all pairs differ, or else zero. */
    Value orZero(Value value, Builder builder, UnaryOperator<Value> copyOf) {
        Value result = value;
        for (List<Value> pair : pairs) {
            Value differ = builder.test(Relation.NE, copyOf.apply(pair.get(0)), copyOf.apply(pair.get(1)));
            result = builder.select(differ, result, Value.of(0));
        }
        return result;
    }
}
