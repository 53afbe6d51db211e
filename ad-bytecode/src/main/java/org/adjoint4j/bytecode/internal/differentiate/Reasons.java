package org.adjoint4j.bytecode.internal.differentiate;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.rules.Partials;

/** Says in a user's words why a value is on the tape. */
final class Reasons {
    private static final int MAX_SEARCH = 16;

    private Reasons() {}

    static String of(Value stored, Op needer, Recovery recovery, boolean withinFailedCheckpoint) {
        if (needer.is(Flag.UNDO)) {
            return "an element of " + nameOf(needer.arg(0), "an array")
                    + " is overwritten here, and the derivative of an earlier read needs it";
        }
        Value cause = causeOf(stored, recovery);
        Op origin = cause.definer();
        String reason = origin != null && origin.code() == Opcode.LOOP && cause.equals(RoundCounting.roundsOf(origin))
                ? "the number of rounds of this loop is not known in advance"
                : whyLost(cause) + ", and " + whyNeeded(needer, stored);
        return withinFailedCheckpoint
                ? reason + " (Checkpoint.loop cannot repeat this step, which changes more than the arrays it is given)"
                : reason;
    }

    /** The nearest value behind a stored one that cannot be computed again. */
    static Value causeOf(Value stored, Recovery recovery) {
        Value value = stored;
        for (int step = 0; step < MAX_SEARCH && recovery.isRepeatable(value); step++) {
            List<Value> operands = Recovery.operandsOf(Objects.requireNonNull(value.definer()));
            value = operands.stream()
                    .filter(operand -> !recovery.isFree(operand))
                    .findFirst()
                    .orElse(value);
        }
        return value;
    }

    private static String whyLost(Value value) {
        Op op = value.definer();
        if (op == null) {
            return nameOf(value, "a variable") + " is overwritten in this loop";
        }
        return switch (op.code()) {
            case LOAD -> "an element of " + nameOf(op.arg(0), "an array") + " is overwritten later";
            case GET_FIELD -> "the field `" + op.attribute(Field.class).getName() + "` is overwritten later";
            case MATH, REM -> "the result of `" + Partials.nameOf(op) + "` costs less to keep than to compute again";
            case CALL -> "the result of `" + op.attribute(Callee.class) + "` cannot be computed again";
            case INVOKE -> "the result of `" + op.attribute(Function.class).name() + "` cannot be computed again";
            case IF -> nameOf(value, "a value") + " depends on the branch taken";
            case FOR, LOOP -> nameOf(value, "a value") + " is the result of an inner loop";
            case NEW_ARRAY, NEW_LIKE, ALLOCATE, RUNTIME ->
                nameOf(value, "an array or object") + " is another one each time";
            default -> nameOf(value, "a value") + " is overwritten";
        };
    }

    private static String whyNeeded(Op op, Value stored) {
        return switch (op.code()) {
            case LINEARIZED -> "the derivative of `" + op.attribute(String.class) + "` needs it";
            case MUL, TIMES -> "the derivative of a product needs it";
            case IF, SELECT -> "the reverse sweep needs it to take the same branch";
            case FOR, LOOP -> "the reverse sweep needs it to retrace this loop";
            case INVOKE -> "the derivative of `" + op.attribute(Function.class).name() + "` needs it";
            default -> "the reverse sweep needs it to find " + (stored.isReference() ? "its adjoint" : "an element");
        };
    }

    private static String nameOf(Value value, String otherwise) {
        Op field = value.definedBy(Opcode.GET_FIELD);
        String name = value.name() == null && field != null
                ? field.attribute(Field.class).getName()
                : value.name();
        return name == null || name.contains("$") ? otherwise : "`" + name + "`";
    }
}
