package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.lift.Catching;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.Members;

/** Emits the partial derivatives of an elementary function, by inlining its rules. */
public final class Partials {
    /** Up to here a power takes at most four products, which are far cheaper than pow and add little rounding. */
    private static final int MAX_EXPANDED_POWER = 8;

    private final Lifter lifter;

    public Partials(Lifter lifter) {
        this.lifter = lifter;
    }

    /** Whether the operation's derivative comes from a rule. */
    public static boolean needsRule(Op op) {
        return (op.code() == Opcode.MATH || op.code() == Opcode.DIV || op.code() == Opcode.REM)
                && op.result().isFloating();
    }

    public static boolean dependsOn(Op op, int argument) {
        return op.arg(argument).isFloating() && RuleTable.rule(nameOf(op), argument) != null;
    }

    /** The derivative by one argument, on which the operation must depend, at the given arguments and result. */
    public Value emit(Builder builder, Op op, int argument, List<Value> args, Value result) {
        List<Value> inputs = new ArrayList<>();
        args.forEach(arg -> inputs.add(builder.convert(arg, double.class)));
        inputs.add(builder.convert(result, double.class));
        return inline(builder, Objects.requireNonNull(RuleTable.rule(nameOf(op), argument)), inputs);
    }

    public static String nameOf(Op op) {
        return op instanceof Ops.MathCall math ? math.name() : op.code() == Opcode.DIV ? "/" : "%";
    }

    private Value inline(Builder builder, Executable rule, List<Value> inputs) {
        Location where = builder.location();
        Rewriter copier = new Rewriter(builder) {
            @Override
            protected Location locationOf(Op op) {
                return where;
            }

            @Override
            protected Op.Spec specOf(Op op) {
                return op.code() == Opcode.MATH ? op.spec().with(Op.Flag.EXTRA) : op.spec();
            }

            @Override
            protected void visit(Op op) {
                if (op instanceof Ops.Call call) {
                    Executable helper = Members.resolve(call.callee());
                    bind(op.result(), Partials.this.inline(builder, helper, map(op.args())));
                } else if (op.code() == Opcode.MATH && nameOf(op).equals("pow") && isSmallPower(map(op.arg(1)))) {
                    int exponent =
                            ((Number) Objects.requireNonNull(map(op.arg(1)).constant())).intValue();
                    bind(op.result(), power(builder, map(op.arg(0)), exponent));
                } else {
                    super.visit(op);
                }
            }
        };
        return copier.inline(lifter.lift(rule, Catching.NO).body(), inputs).get(0);
    }

    private static boolean isSmallPower(Value exponent) {
        return exponent.constant() instanceof Double number
                && number == Math.rint(number)
                && number >= 0
                && number <= MAX_EXPANDED_POWER;
    }

    /** Products round differently from pow, which a derivative may and a value may not. */
    private static Value power(Builder builder, Value base, int exponent) {
        if (exponent == 0) {
            return Value.of(1.0);
        }
        Value half = power(builder, base, exponent / 2);
        Value square = builder.mul(half, half);
        return exponent % 2 == 0 ? square : builder.mul(square, base);
    }
}
