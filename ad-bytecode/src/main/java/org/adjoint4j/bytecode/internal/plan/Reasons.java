package org.adjoint4j.bytecode.internal.plan;

import java.util.List;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.rules.Partials;

/** Says in a user's words why a value is on the tape. */
final class Reasons {
    /** A cause that is further back than this would mean nothing to the reader. */
    private static final int MAX_SEARCH = 16;

    private Reasons() {}

    static String of(Value stored, Op needer, StoreOrRecompute choice, boolean withinFailedCheckpoint) {
        if (needer.is(Op.Flag.UNDO)) {
            return "an element of " + needer.arg(0).describe("an array")
                    + " is overwritten here, and the derivative of an earlier read needs it";
        }
        Value cause = causeOf(stored, choice);
        Op origin = cause.definer();
        String reason = origin != null && origin.code() == Opcode.LOOP && cause.equals(RoundCounting.roundsOf(origin))
                ? "the number of rounds of this loop is not known in advance"
                : whyLost(cause) + ", and " + whyNeeded(needer, stored);
        String aside = " (Checkpoint.loop cannot repeat this step, which changes more than the arrays it is given)";
        return withinFailedCheckpoint ? reason + aside : reason;
    }

    /** The nearest value behind a stored one that cannot be computed again. */
    static Value causeOf(Value stored, StoreOrRecompute choice) {
        Value value = stored;
        for (int step = 0; step < MAX_SEARCH && choice.isRepeatable(value); step++) {
            List<Value> operands = StoreOrRecompute.operandsOf(Objects.requireNonNull(value.definer()));
            value = operands.stream()
                    .filter(operand -> !choice.isFree(operand))
                    .findFirst()
                    .orElse(value);
        }
        return value;
    }

    private static String whyLost(Value value) {
        Op op = value.definer();
        if (op == null) {
            return value.describe("a variable") + " is overwritten in this loop";
        } else if (op instanceof Ops.HeapAccess read) {
            String array = "an element of " + read.holder().describe("an array");
            String place = read instanceof Ops.FieldAccess field
                    ? "the field `" + field.field().getName() + "`"
                    : array;
            return place + " is overwritten later";
        } else if (op instanceof Ops.MathCall || op.code() == Opcode.REM) {
            return "the result of `" + Partials.nameOf(op) + "` costs less to keep than to compute again";
        } else if (op instanceof Ops.Call || op instanceof Ops.Invoke) {
            return "the result of `" + (op instanceof Ops.Call call ? call.callee() : ((Ops.Invoke) op).function())
                    + "` cannot be computed again";
        } else if (!op.regions().isEmpty()) {
            return value.describe("a value")
                    + (op.isLoop() ? " is the result of an inner loop" : " depends on the branch taken");
        }
        return value.isReference()
                ? value.describe("an array or object") + " is another one each time"
                : value.describe("a value") + " is overwritten";
    }

    private static String whyNeeded(Op op, Value stored) {
        if (op instanceof Ops.Branch || op.code() == Opcode.SELECT) {
            return "the reverse sweep needs it to take the same branch";
        }
        String function = op instanceof Ops.Linearized linearized ? "`" + linearized.function() + "`" : "a product";
        return switch (op.role()) {
            case ARITHMETIC -> "the derivative of " + function + " needs it";
            case INVOKE -> "the derivative of `" + ((Ops.Invoke) op).function() + "` needs it";
            case LOOP -> "the reverse sweep needs it to retrace this loop";
            case ACCESS, COPY, OUTPUT, BRANCH, PASSIVE, SHADOW, ROOM, TAPE ->
                "the reverse sweep needs it to find " + (stored.isReference() ? "its adjoint" : "an element");
        };
    }
}
