package org.adjoint4j.build;

import static org.objectweb.asm.Opcodes.*;

import java.lang.invoke.MethodType;
import java.util.Arrays;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes out a record's equals and hashCode, which a cold JVM takes milliseconds to link. They mean the same. */
final class RecordMethods {
    private static final String OBJECTS = "java/util/Objects";

    /** The bootstrap method's arguments are the record, the names of its components, and then a getter for each. */
    private static final int FIRST_GETTER = 2;

    private RecordMethods() {}

    static boolean canReplace(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals("java/lang/runtime/ObjectMethods") && !site.name.equals("toString");
    }

    /** Gives a new body to the method that holds the site. */
    static void replace(MethodNode method, InvokeDynamicInsnNode site) {
        method.instructions.clear();
        method.localVariables = null;
        String record = ((Type) site.bsmArgs[0]).getInternalName();
        Handle[] getters = Arrays.copyOfRange(site.bsmArgs, FIRST_GETTER, site.bsmArgs.length, Handle[].class);
        if (site.name.equals("equals")) {
            writeEquals(method, record, getters);
        } else {
            writeHashCode(method, getters);
        }
    }

    private static void writeEquals(MethodNode method, String record, Handle[] getters) {
        Label differ = new Label();
        method.visitVarInsn(ALOAD, 1);
        method.visitTypeInsn(INSTANCEOF, record);
        method.visitJumpInsn(IFEQ, differ);
        for (Handle getter : getters) {
            pushBoxed(method, 0, getter);
            pushBoxed(method, 1, getter);
            method.visitMethodInsn(INVOKESTATIC, OBJECTS, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z", false);
            method.visitJumpInsn(IFEQ, differ);
        }
        method.visitInsn(ICONST_1);
        method.visitInsn(IRETURN);
        method.visitLabel(differ);
        method.visitFrame(F_SAME, 0, null, 0, null);
        method.visitInsn(ICONST_0);
        method.visitInsn(IRETURN);
    }

    private static void writeHashCode(MethodNode method, Handle[] getters) {
        method.visitInsn(ICONST_0);
        for (Handle getter : getters) {
            method.visitIntInsn(BIPUSH, 31);
            method.visitInsn(IMUL);
            pushBoxed(method, 0, getter);
            method.visitMethodInsn(INVOKESTATIC, OBJECTS, "hashCode", "(Ljava/lang/Object;)I", false);
            method.visitInsn(IADD);
        }
        method.visitInsn(IRETURN);
    }

    private static void pushBoxed(MethodNode method, int slot, Handle getter) {
        method.visitVarInsn(ALOAD, slot);
        method.visitTypeInsn(CHECKCAST, getter.getOwner());
        method.visitFieldInsn(GETFIELD, getter.getOwner(), getter.getName(), getter.getDesc());
        if (Type.getType(getter.getDesc()).getSort() < Type.ARRAY) {
            Class<?> box = MethodType.fromMethodDescriptorString("()" + getter.getDesc(), null)
                    .wrap()
                    .returnType();
            String descriptor = "(" + getter.getDesc() + ")" + Type.getDescriptor(box);
            method.visitMethodInsn(INVOKESTATIC, Type.getInternalName(box), "valueOf", descriptor, false);
        }
    }
}
