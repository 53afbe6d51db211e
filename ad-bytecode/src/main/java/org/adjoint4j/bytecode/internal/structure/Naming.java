package org.adjoint4j.bytecode.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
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
        if (op instanceof Ops.Linearized function) {
            return elementary(function);
        }
        List<Linear.Term> terms = Linear.termsOf(op);
        if (op.code() == Opcode.MUL || op.code() == Opcode.TIMES) {
            Operand a = operand(terms.get(0));
            return op.arg(0).equals(op.arg(1)) && !a.name().equals(CONSTANT)
                    ? builder.call(UNARY, recorder, a.name(), builder.add(a.partial(), a.partial()))
                    : product(a, operand(terms.get(1)));
        }
        Value total = CONSTANT;
        for (Linear.Term term : terms) {
            if (!term.coefficient().isConstant()) {
                throw new IllegalStateException(
                        op.code() + " is not linear, and the recorder must be told how it curves");
            }
            Operand a = operand(term);
            if (term.isConditional()) {
                // The conditions of the terms exclude each other.
                Value condition = copies.apply(term.condition());
                total = builder.select(condition, term.when() ? scaled(a) : total, term.when() ? total : scaled(a));
            } else if (a.partial().is(-1) && !a.name().equals(CONSTANT) && terms.size() > 1) {
                total = builder.call(DIFFERENCE, recorder, total, a.name());
            } else {
                total = sum(total, scaled(a));
            }
        }
        return total;
    }

    private Operand operand(Linear.Term term) {
        return new Operand(
                names.apply(term.operand()), builder.convert(copies.apply(term.coefficient()), double.class));
    }

    private Value elementary(Ops.Linearized op) {
        String function = op.function();
        Value linear = CONSTANT;
        List<Operand> rest = new ArrayList<>();
        for (Linear.Term term : Linear.termsOf(op)) {
            // A constant partial of a function of two arguments, as in a % b, can still go with a jump in the other.
            if (term.coefficient().isConstant() && !WITH_KINKS.contains(function)) {
                linear = sum(linear, scaled(operand(term)));
            } else {
                rest.add(operand(term));
            }
        }
        return rest.isEmpty() ? linear : sum(linear, nonlinear(op, function, rest));
    }

    private Value nonlinear(Ops.Linearized op, String function, List<Operand> operands) {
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
        Op division = op.value().definedBy(Opcode.DIV);
        if (function.equals("/") && division != null && !Linear.operandsOf(op).contains(division.arg(1))) {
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
