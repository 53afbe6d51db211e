package org.adjoint4j.build;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** One lambda or method reference, as javac describes it to LambdaMetafactory. */
record LambdaSite(InvokeDynamicInsnNode instruction) {
    static final Type OBJECT = Type.getType(Object.class);

    private static final Map<Type, Type> BOXES = Map.of(
            Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
            Type.CHAR_TYPE, Type.getType(Character.class),
            Type.INT_TYPE, Type.getType(Integer.class),
            Type.LONG_TYPE, Type.getType(Long.class),
            Type.FLOAT_TYPE, Type.getType(Float.class),
            Type.DOUBLE_TYPE, Type.getType(Double.class));

    List<Type> captures() {
        return List.of(Type.getArgumentTypes(instruction.desc));
    }

    /** A static method for the host that takes the captures as objects, and then the interface's arguments. */
    MethodNode bridge(String name) {
        Type erased = (Type) instruction.bsmArgs[0];
        Handle target = (Handle) instruction.bsmArgs[1];
        List<Type> given = new ArrayList<>(Collections.nCopies(captures().size(), OBJECT));
        given.addAll(List.of(erased.getArgumentTypes()));
        List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        Type result = Type.getReturnType(target.getDesc());
        String descriptor = Type.getMethodDescriptor(erased.getReturnType(), given.toArray(Type[]::new));
        MethodNode bridge = new MethodNode(ACC_STATIC | ACC_SYNTHETIC, name, descriptor, null, null);
        if (target.getTag() == H_NEWINVOKESPECIAL) {
            result = Type.getObjectType(target.getOwner());
            bridge.visitTypeInsn(NEW, target.getOwner());
            bridge.visitInsn(DUP);
        } else if (target.getTag() != H_INVOKESTATIC) {
            wanted.add(0, Type.getObjectType(target.getOwner()));
        }
        for (int i = 0, slot = 0; i < given.size(); slot += given.get(i++).getSize()) {
            bridge.visitVarInsn(given.get(i).getOpcode(ILOAD), slot);
            convert(bridge, given.get(i), wanted.get(i));
        }
        int call = switch (target.getTag()) {
            case H_INVOKESTATIC -> INVOKESTATIC;
            case H_INVOKEINTERFACE -> INVOKEINTERFACE;
            case H_INVOKESPECIAL, H_NEWINVOKESPECIAL -> INVOKESPECIAL;
            default -> INVOKEVIRTUAL;
        };
        bridge.visitMethodInsn(call, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(bridge, result, erased.getReturnType());
        }
        bridge.visitInsn(erased.getReturnType().getOpcode(IRETURN));
        return bridge;
    }

    /** Casts, boxes or unboxes. The rarer conversions fail the build. */
    static void convert(MethodVisitor code, Type from, Type to) {
        Type fromBox = BOXES.get(from);
        Type toBox = BOXES.get(to);
        if (from.equals(to)) {
            return;
        }
        if (isReference(from) && isReference(to)) {
            if (!to.equals(OBJECT)) {
                code.visitTypeInsn(CHECKCAST, to.getInternalName());
            }
        } else if (fromBox != null && isReference(to)) {
            code.visitMethodInsn(
                    INVOKESTATIC, fromBox.getInternalName(), "valueOf", Type.getMethodDescriptor(fromBox, from), false);
        } else if (toBox != null && isReference(from)) {
            String holder = to.getSort() >= Type.INT ? "java/lang/Number" : toBox.getInternalName();
            code.visitTypeInsn(CHECKCAST, holder);
            code.visitMethodInsn(
                    INVOKEVIRTUAL, holder, to.getClassName() + "Value", Type.getMethodDescriptor(to), false);
        } else {
            throw new IllegalArgumentException("a lambda turns " + from + " into " + to + "; write that cast out");
        }
    }

    private static boolean isReference(Type type) {
        return type.getSort() >= Type.ARRAY;
    }
}
