package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The linear rules, once for all passes: the derivative of an arithmetic result is a sum of terms, one for each operand.
 * A tangent flows along the terms, and an adjoint against them.
 */
public final class Linear {
    private static final Value ONE = Value.of(1.0);
    private static final Value MINUS_ONE = Value.of(-1.0);
    private static final Value ALWAYS = Value.of(1);

    /** The operand's derivative times the coefficient, if the condition's truth is {@code when}, and else zero. */
    public record Term(Value operand, Value coefficient, Value condition, boolean when) {
        Term(Value operand, Value coefficient) {
            this(operand, coefficient, ALWAYS, true);
        }

        public boolean isConditional() {
            return !condition.equals(ALWAYS) || !when;
        }

        /** Whether the derivative passes as it is. */
        public boolean isUnit() {
            return coefficient.is(1) && !isConditional();
        }

        /** Applies this term to a tangent or an adjoint. {@code copyOf} gives a value as the code being built knows it. */
        public Value applyTo(Value derivative, Builder builder, UnaryOperator<Value> copyOf) {
            Value scaled =
                    builder.apply(Opcode.TIMES, derivative, builder.convert(copyOf.apply(coefficient), double.class));
            Value zero = Value.of(0.0);
            return builder.select(copyOf.apply(condition), when ? scaled : zero, when ? zero : scaled);
        }
    }

    private Linear() {}

    /** An operand that is not floating has no derivative, whatever its term says. */
    public static List<Term> termsOf(Op op) {
        return switch (op.code()) {
            case ADD -> List.of(new Term(op.arg(0), ONE), new Term(op.arg(1), ONE));
            case SUB -> List.of(new Term(op.arg(0), ONE), new Term(op.arg(1), MINUS_ONE));
            case NEG -> List.of(new Term(op.arg(0), MINUS_ONE));
            case MUL, TIMES -> List.of(new Term(op.arg(0), op.arg(1)), new Term(op.arg(1), op.arg(0)));
            case CONVERT -> List.of(new Term(op.arg(0), ONE));
            case SURROGATE -> List.of(new Term(op.arg(1), ONE));
            case SELECT ->
                List.of(new Term(op.arg(1), ONE, op.arg(0), true), new Term(op.arg(2), ONE, op.arg(0), false));
            case LINEARIZED -> {
                List<Term> terms = new ArrayList<>();
                for (int i = 1; i < op.args().size(); i += 2) {
                    terms.add(new Term(op.arg(i), op.arg(i + 1)));
                }
                yield terms;
            }
            // Elementary functions: their partials come from the rules, and stand in a LINEARIZED after them.
            case DIV, REM, MATH -> List.of();
            // Piecewise constant, or held.
            case SHL, SHR, USHR, AND, OR, XOR, COMPARE, TEST, HOLD -> List.of();
            // Not arithmetic: see Opcode.Role.
            case INSTANCE_OF, HAS_CLASS, CAST, NULL_CHECK, NEW_ARRAY, NEW_LIKE, ALLOCATE, LENGTH, THROW -> List.of();
            case LOAD, STORE, COPY, GET_FIELD, PUT_FIELD, INIT_FIELD, CALL, INVOKE, RUNTIME, REFUSE -> List.of();
            case OUTPUT, CHECKPOINT, IF, FOR, LOOP, ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD -> List.of();
            case RESERVE, RELEASE, TAPE_READ, TAPE_WRITE -> List.of();
        };
    }

    /** The arguments from which a derivative reaches the result by a term. */
    public static List<Value> operandsOf(Op op) {
        List<Value> operands = new ArrayList<>();
        termsOf(op).forEach(term -> operands.add(term.operand()));
        return operands;
    }
}
