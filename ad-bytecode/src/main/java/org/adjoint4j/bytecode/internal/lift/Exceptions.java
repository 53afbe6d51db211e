package org.adjoint4j.bytecode.internal.lift;

import static org.objectweb.asm.Opcodes.*;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Lambdas;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.runtime.Probes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** What instructions can throw, and how to ask beforehand whether they would. */
final class Exceptions {
    static final Helper NON_NULL = Helper.pure(Probes.class, "nonNull");
    static final Helper COPY = Helper.pure(Probes.class, "copy");
    private static final Helper INDEX = Helper.pure(Probes.class, "index");
    private static final Helper ELEMENT = Helper.pure(Probes.class, "element");
    private static final Helper DIVISOR = Helper.pure(Probes.class, "divisor");
    private static final Helper CAST = Helper.pure(Probes.class, "cast");
    private static final Helper LENGTH = Helper.pure(Probes.class, "length");

    /** What the JVM itself throws. */
    static final List<Class<?>> FAULTS = List.of(
            NullPointerException.class,
            ArrayIndexOutOfBoundsException.class,
            ArrayStoreException.class,
            ArithmeticException.class,
            ClassCastException.class,
            NegativeArraySizeException.class);

    private Exceptions() {}

    /** Throwable itself stands for any exception at all. */
    static List<Class<?>> thrownBy(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            return CallLifter.cannotThrow(call) ? List.of() : List.of(Throwable.class);
        }
        if (instruction instanceof InvokeDynamicInsnNode site) {
            return Lambdas.makesLambda(site) ? List.of() : List.of(Throwable.class);
        }
        int opcode = instruction.getOpcode();
        if (isLoad(opcode) || isStore(opcode)) {
            return List.of(NullPointerException.class, ArrayIndexOutOfBoundsException.class, ArrayStoreException.class);
        }
        return switch (opcode) {
            case ATHROW -> List.of(Throwable.class);
            case GETFIELD, PUTFIELD, ARRAYLENGTH -> List.of(NullPointerException.class);
            case IDIV, IREM, LDIV, LREM -> List.of(ArithmeticException.class);
            case CHECKCAST -> List.of(ClassCastException.class);
            case NEWARRAY, ANEWARRAY, MULTIANEWARRAY -> List.of(NegativeArraySizeException.class);
            default -> List.of();
        };
    }

    /** The exception that an instruction other than a call would throw on this stack, or null. */
    static Value probe(Builder builder, AbstractInsnNode instruction, Operands stack, Class<?> owner) {
        int opcode = instruction.getOpcode();
        if (opcode == AASTORE) {
            return builder.call(ELEMENT, stack.peek(2), stack.peek(1), stack.peek(0));
        }
        if (isLoad(opcode) || isStore(opcode)) {
            int index = isLoad(opcode) ? 0 : 1;
            return builder.call(INDEX, stack.peek(index + 1), stack.peek(index));
        }
        return switch (opcode) {
            case GETFIELD, ARRAYLENGTH -> builder.call(NON_NULL, stack.peek(0));
            case PUTFIELD -> builder.call(NON_NULL, stack.peek(1));
            case IDIV, IREM, LDIV, LREM -> builder.call(DIVISOR, builder.convert(stack.peek(0), long.class));
            case CHECKCAST ->
                builder.call(CAST, stack.peek(0), Value.object(Members.type(((TypeInsnNode) instruction).desc, owner)));
            default -> {
                Value found = Value.NULL;
                for (int i = instruction instanceof MultiANewArrayInsnNode multi ? multi.dims : 1; i > 0; i--) {
                    found = builder.call(LENGTH, found, stack.peek(i - 1));
                }
                yield found;
            }
        };
    }

    static boolean isLoad(int opcode) {
        return opcode >= IALOAD && opcode <= SALOAD;
    }

    static boolean isStore(int opcode) {
        return opcode >= IASTORE && opcode <= SASTORE;
    }
}
