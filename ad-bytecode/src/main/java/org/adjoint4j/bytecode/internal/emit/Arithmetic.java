package org.adjoint4j.bytecode.internal.emit;

import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.FCMPL;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.LCMP;

import java.util.List;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.ChainRule;
import org.objectweb.asm.Label;

/** Emits the operations on numbers. Each leaves its result on the stack. */
final class Arithmetic {
    private static final List<Class<?>> NUMBERS = List.of(int.class, long.class, float.class, double.class);

    private Arithmetic() {}

    static void emit(Code code, Op op) {
        switch (op.code()) {
            case TEST -> choose(code, target -> unless(code, op, target), Value.of(1), Value.of(0));
            case SELECT -> choose(code, target -> unless(code, op.arg(0), target), op.arg(1), op.arg(2));
            case CONVERT -> convert(code, op.arg(0), ((Ops.Typed) op).type());
            default -> {
                op.args().forEach(code::push);
                apply(code, op, op.result().type());
            }
        }
    }

    private static void apply(Code code, Op op, Class<?> type) {
        switch (op.code()) {
            case ADD -> code.op(IADD, type);
            case SUB -> code.op(ISUB, type);
            case MUL -> code.op(IMUL, type);
            case DIV -> code.op(IDIV, type);
            case REM -> code.op(IREM, type);
            case NEG -> code.op(INEG, type);
            case SHL -> code.op(ISHL, type);
            case SHR -> code.op(ISHR, type);
            case USHR -> code.op(IUSHR, type);
            case AND -> code.op(IAND, type);
            case OR -> code.op(IOR, type);
            case XOR -> code.op(IXOR, type);
            case COMPARE -> compare(code, op.arg(0).type(), ((Ops.Compare) op).ifUnordered() > 0);
            case TIMES -> code.call(ChainRule.class, "times");
            case MATH -> code.call(((Ops.MathCall) op).method());
            default -> throw new IllegalStateException(op.code() + " cannot be emitted");
        }
    }

    private static void choose(Code code, Consumer<Label> unless, Value then, Value otherwise) {
        Label second = new Label();
        Label end = new Label();
        unless.accept(second);
        code.push(then);
        code.jump(GOTO, end);
        code.mark(second);
        code.push(otherwise);
        code.mark(end);
    }

    /** Jumps if the condition is zero. */
    static void unless(Code code, Value condition, Label target) {
        Op test = condition.definedBy(Opcode.TEST);
        if (test != null && code.schedule.deferred.contains(test)) {
            unless(code, test, target);
        } else {
            code.push(condition);
            code.jump(IFEQ, target);
        }
    }

    private static void unless(Code code, Op test, Label target) {
        Class<?> type = test.arg(0).type();
        Relation jumps = ((Ops.Test) test).relation().negated(test.arg(0).isFloating());
        test.args().forEach(code::push);
        if (!type.isPrimitive()) {
            code.jump(jumps.equal() ? IF_ACMPEQ : IF_ACMPNE, target);
        } else if (type == int.class) {
            code.jump(IF_ICMPEQ + offsetOf(jumps), target);
        } else {
            // A NaN is made to look like whichever side has the same outcome.
            compare(code, type, jumps.greater() == jumps.unordered());
            code.jump(IFEQ + offsetOf(jumps), target);
        }
    }

    private static int offsetOf(Relation relation) {
        return Relation.JUMPS.indexOf(relation.whenUnordered(false));
    }

    private static void compare(Code code, Class<?> type, boolean nanIsGreater) {
        code.op(type == long.class ? LCMP : (type == float.class ? FCMPL : DCMPL) + (nanIsGreater ? 1 : 0));
    }

    private static void convert(Code code, Value value, Class<?> target) {
        code.push(value);
        int from = NUMBERS.indexOf(value.type());
        int to = NUMBERS.indexOf(Types.erase(target));
        if (from != to) {
            code.op(I2L + 3 * from + (to > from ? to - 1 : to));
        }
        if (Types.erase(target) != target) {
            code.op(target == byte.class ? I2B : target == char.class ? I2C : I2S);
        }
    }
}
