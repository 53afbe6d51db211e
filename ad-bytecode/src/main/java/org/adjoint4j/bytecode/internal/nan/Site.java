package org.adjoint4j.bytecode.internal.nan;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.adjoint4j.Derivative;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.jspecify.annotations.Nullable;

/**
 * A watched place in the program, which can put what happened there into words.
 *
 * @param op the operation; null where a number only passes, as out of a branch
 * @param operands the values whose numbers are reported
 */
public record Site(Location location, @Nullable Op op, List<Value> operands) {
    /** Whether this calls a user's rule, which belongs to the derivative though the forward sweep runs it. */
    boolean callsRule() {
        return op instanceof Ops.Call call
                && call.callee().kind() == Callee.Kind.STATIC
                && Members.resolve(call.callee()).isAnnotationPresent(Derivative.class);
    }

    /** Says what happened, as in {@code sqrt(-2.0) is NaN}. */
    String describe(Origin origin) {
        List<Double> numbers = origin.operands();
        double result = origin.result();
        if (op == null && !numbers.isEmpty()) {
            return "the function passes on " + result + " from x or from its data";
        } else if (op == null) {
            return origin.reverse() ? "a sum of derivatives overflows" : "the constant " + result + " is used";
        }
        return switch (op.code()) {
            case LOAD -> nameOf(op.arg(0)) + "[" + numbers.get(0).intValue() + "] holds " + result;
            case GET_FIELD -> fieldName(((Ops.FieldAccess) op).field()) + " holds " + result;
            case MATH, DIV, REM -> (origin.reverse() ? "the derivative of " : "") + equation(op, numbers, result);
            default -> (origin.reverse() ? "in the chain rule, " : "") + equation(op, numbers, result);
        };
    }

    private String equation(Op op, List<Double> numbers, double result) {
        return expression(op, numbers) + " is " + result + names(numbers);
    }

    private static String expression(Op op, List<Double> numbers) {
        String list = numbers.stream().map(String::valueOf).collect(Collectors.joining(", ", "(", ")"));
        return switch (op.code()) {
            case ADD, ADJOINT_ADD -> numbers.get(0) + " + " + numbers.get(1);
            case SUB -> numbers.get(0) + " - " + numbers.get(1);
            case MUL, TIMES -> numbers.get(0) + " * " + numbers.get(1);
            case DIV -> numbers.get(0) + " / " + numbers.get(1);
            case REM -> numbers.get(0) + " % " + numbers.get(1);
            case CONVERT -> "(" + op.result().type() + ") " + numbers.get(0);
            case MATH -> ((Ops.MathCall) op).name() + list;
            case CALL -> {
                Callee callee = ((Ops.Call) op).callee();
                boolean complete = numbers.size() == callee.type().parameterCount();
                yield complete ? callee + list : "the result of " + callee;
            }
            default -> "a result";
        };
    }

    private String names(List<Double> numbers) {
        List<String> named = new ArrayList<>();
        for (int i = 0; i < numbers.size(); i++) {
            String name = operands.get(i).name();
            if (name != null && !name.contains("$")) {
                named.add(name + " = " + numbers.get(i));
            }
        }
        return named.isEmpty() ? "" : named.stream().distinct().collect(Collectors.joining(" and ", ", where ", ""));
    }

    private static String nameOf(Value array) {
        Op row = array.definedBy(Opcode.LOAD);
        Op cast = array.definedBy(Opcode.CAST);
        Op field = array.definedBy(Opcode.GET_FIELD);
        if (array.name() != null) {
            return array.name();
        } else if (row != null) {
            return nameOf(row.arg(0)) + "["
                    + Objects.requireNonNullElse(row.arg(1).name(), "..") + "]";
        }
        return cast != null
                ? nameOf(cast.arg(0))
                : field != null ? fieldName(((Ops.FieldAccess) field).field()) : "array";
    }

    private static String fieldName(Field field) {
        return field.getName().startsWith("arg$") ? "(captured)" : field.getName();
    }
}
