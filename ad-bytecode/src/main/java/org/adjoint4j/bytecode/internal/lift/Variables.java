package org.adjoint4j.bytecode.internal.lift;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Numbers the variables of a method. A slot is reused for several types, so a variable is a slot and a kind. Locals
 * have numbers from zero up, and places on the operand stack have negative ones.
 */
final class Variables {
    static final int NONE = Integer.MIN_VALUE;
    /** The position of the block that control is on its way to. */
    static final int TARGET = Integer.MIN_VALUE + 1;

    static final int RESULT = Integer.MIN_VALUE + 2;
    static final int THROWN = Integer.MIN_VALUE + 3;

    /** The JVM loads int, long, float, double and references, with opcodes in that order. */
    private static final int KINDS = 5;

    private Variables() {}

    static int local(int slot, Class<?> type) {
        int kind =
                type == int.class ? 0 : type == long.class ? 1 : type == float.class ? 2 : type == double.class ? 3 : 4;
        return slot * KINDS + kind;
    }

    static int operand(int depth, Class<?> type) {
        return -1 - local(depth, type);
    }

    static int read(AbstractInsnNode instruction) {
        return variable(instruction, Opcodes.ILOAD);
    }

    static int written(AbstractInsnNode instruction) {
        return variable(instruction, Opcodes.ISTORE);
    }

    private static int variable(AbstractInsnNode instruction, int firstOpcode) {
        int kind = instruction.getOpcode() - firstOpcode;
        if (instruction instanceof VarInsnNode access && kind >= 0 && kind < KINDS) {
            return access.var * KINDS + kind;
        }
        return instruction instanceof IincInsnNode increment ? increment.var * KINDS : NONE;
    }
}
