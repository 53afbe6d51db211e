package org.adjoint4j.bytecode.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;

/** Emits the calls that record one arithmetic operation. They are pure, so those that nothing needs are dropped. */
final class Naming {
    /** The name of a value that does not depend on x. */
    static final Value CONSTANT = Value.of(0L);

    private static final Helper SUM = Helper.pure(Hooks.class, "sum");
    private static final Helper DIFFERENCE = Helper.pure(Hooks.class, "difference");
    private static final Helper SCALED = Helper.pure(Hooks.class, "scaled");
    private static final Helper PRODUCT = Helper.pure(Hooks.class, "product");
    private static final Helper QUOTIENT = Helper.pure(Hooks.class, "quotient");
    private static final Helper KINKED = Helper.pure(Hooks.class, "kinked");
    private static final Helper UNARY = Helper.pure(Hooks.class, "unary");
    private static final Helper BINARY = Helper.pure(Hooks.class, "binary");

    private static final Set<String> WITH_KINKS =
            Set.of("abs", "max", "min", "clamp", "copySign", "%", "IEEEremainder");

    /** An operand's name, and the partial derivative by it. */
    private record Operand(Value name, Value partial) {}

    private static final Operand NONE = new Operand(CONSTANT, Value.of(0.0));

    private final Builder builder;
    private final Value recorder;
    private final UnaryOperator<Value> copies;
    private final UnaryOperator<Value> names;

    /** The two operators give, for a value of the source program, its copy and its name. */
    Naming(Builder builder, Value recorder, UnaryOperator<Value> copies, UnaryOperator<Value> names) {
        this.builder = builder;
        this.recorder = recorder;
        this.copies = copies;
        this.names = names;
    }

    /** Returns the name of an operation's floating result. */
    Value of(Op op) {
        return switch (op.code()) {
            case ADD -> sum(name(op, 0), name(op, 1));
            case SUB ->
                name(op, 1).equals(CONSTANT)
                        ? name(op, 0)
                        : builder.call(DIFFERENCE, recorder, name(op, 0), name(op, 1));
            case NEG -> scaled(new Operand(name(op, 0), Value.of(-1.0)));
            case MUL, TIMES -> multiplication(op);
            case CONVERT -> name(op, 0);
            case SURROGATE -> name(op, 1);
            case SELECT -> builder.select(copies.apply(op.arg(0)), name(op, 1), name(op, 2));
            case LINEARIZED -> elementary(op);
            default -> CONSTANT;
        };
    }

    private Value name(Op op, int argument) {
        return names.apply(op.arg(argument));
    }

    private Operand operand(Op op, int argument, int partial) {
        return new Operand(name(op, argument), builder.convert(copies.apply(op.arg(partial)), double.class));
    }

    private Value multiplication(Op op) {
        Operand a = operand(op, 0, 1);
        if (op.arg(0).equals(op.arg(1)) && !a.name().equals(CONSTANT)) {
            return builder.call(UNARY, recorder, a.name(), builder.apply(Opcode.ADD, a.partial(), a.partial()));
        }
        return product(a, operand(op, 1, 0));
    }

    private Value elementary(Op op) {
        String function = op.attribute(String.class);
        Value linear = CONSTANT;
        List<Operand> rest = new ArrayList<>();
        for (int i = 1; i < op.args().size(); i += 2) {
            // A constant partial of a function of two arguments, as in a % b, can still go with a jump in the other.
            if (op.arg(i + 1).isConstant() && !WITH_KINKS.contains(function)) {
                linear = sum(linear, scaled(operand(op, i, i + 1)));
            } else {
                rest.add(operand(op, i, i + 1));
            }
        }
        return rest.isEmpty() ? linear : sum(linear, nonlinear(op, function, rest));
    }

    private Value nonlinear(Op op, String function, List<Operand> operands) {
        Operand a = operands.get(0);
        Operand b = operands.size() > 1 ? operands.get(1) : NONE;
        if (WITH_KINKS.contains(function)) {
            Value name = call(KINKED, a, b);
            return operands.size() > 2 ? call(KINKED, new Operand(name, Value.of(1.0)), operands.get(2)) : name;
        }
        if (function.equals("fma") || function.equals("scalb")) {
            return product(a, b);
        }
        if (function.equals("/") && operands.size() == 2) {
            return call(QUOTIENT, a, b);
        }
        Op division = op.arg(0).definedBy(Opcode.DIV);
        if (function.equals("/")
                && division != null
                && op.args().size() == 3
                && !division.arg(1).equals(op.arg(1))) {
            return scaled(a); // the divisor is passive
        }
        return operands.size() == 1 ? builder.call(UNARY, recorder, a.name(), a.partial()) : call(BINARY, a, b);
    }

    private Value sum(Value a, Value b) {
        return a.equals(CONSTANT) ? b : b.equals(CONSTANT) ? a : builder.call(SUM, recorder, a, b);
    }

    private Value scaled(Operand a) {
        return a.name().equals(CONSTANT) || a.partial().is(1)
                ? a.name()
                : builder.call(SCALED, recorder, a.name(), a.partial());
    }

    private Value product(Operand a, Operand b) {
        return b.name().equals(CONSTANT) ? scaled(a) : a.name().equals(CONSTANT) ? scaled(b) : call(PRODUCT, a, b);
    }

    private Value call(Helper helper, Operand a, Operand b) {
        return builder.call(helper, recorder, a.name(), a.partial(), b.name(), b.partial());
    }
}
