package org.adjoint4j.build;

import static org.adjoint4j.build.LambdaSite.OBJECT;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V17;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A class that stands for many lambdas of one interface. An object holds the number of its lambda, and the captures. */
final class SharedLambdaClass {
    private static final String CAPTURES = "[Ljava/lang/Object;";

    private record Case(MethodInsnNode call, int captures) {}

    final String name;
    private final String face;
    private final String method;
    private final Type signature;
    private final List<Case> cases = new ArrayList<>();

    /** The parameters of each factory: the captures, and then the number. */
    private final Set<List<Type>> factories = new LinkedHashSet<>();

    SharedLambdaClass(String name, String face, String method, Type signature) {
        this.name = name;
        this.face = face;
        this.method = method;
        this.signature = signature;
    }

    /** Gives the host a bridge to the lambda's body, and returns what replaces the invokedynamic. */
    InsnList add(ClassNode host, LambdaSite site) {
        boolean inInterface = (host.access & ACC_INTERFACE) != 0;
        MethodNode bridge = site.bridge("linked$" + host.methods.size());
        bridge.access |= inInterface ? ACC_PUBLIC : 0;
        host.methods.add(bridge);
        List<Type> parameters = Stream.concat(
                        site.captures().stream().map(type -> type.getSort() >= Type.ARRAY ? OBJECT : type),
                        Stream.of(Type.INT_TYPE))
                .toList();
        factories.add(parameters);
        InsnList code = new InsnList();
        code.add(new IntInsnNode(SIPUSH, cases.size()));
        code.add(new MethodInsnNode(INVOKESTATIC, name, "of", descriptorOf(parameters)));
        cases.add(new Case(
                new MethodInsnNode(INVOKESTATIC, host.name, bridge.name, bridge.desc, inInterface),
                site.captures().size()));
        return code;
    }

    private String descriptorOf(List<Type> factory) {
        return Type.getMethodDescriptor(Type.getObjectType(face), factory.toArray(Type[]::new));
    }

    byte[] toBytes() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V17, ACC_FINAL | ACC_SYNTHETIC, name, null, OBJECT.getInternalName(), new String[] {face});
        writer.visitField(ACC_PRIVATE, "number", "I", null, null);
        writer.visitField(ACC_PRIVATE, "captures", CAPTURES, null, null);
        MethodVisitor constructor = writer.visitMethod(ACC_PRIVATE, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, OBJECT.getInternalName(), "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        for (List<Type> factory : factories) {
            make(writer.visitMethod(ACC_STATIC, "of", descriptorOf(factory), null, null), factory);
        }
        dispatch(writer.visitMethod(ACC_PUBLIC, method, signature.getDescriptor(), null, null));
        return writer.toByteArray();
    }

    private void make(MethodVisitor code, List<Type> parameters) {
        int captures = parameters.size() - 1;
        int slot = 0;
        code.visitTypeInsn(NEW, name);
        code.visitInsn(DUP);
        code.visitMethodInsn(INVOKESPECIAL, name, "<init>", "()V", false);
        if (captures > 0) {
            code.visitInsn(DUP);
            code.visitIntInsn(SIPUSH, captures);
            code.visitTypeInsn(ANEWARRAY, OBJECT.getInternalName());
            for (int i = 0; i < captures; slot += parameters.get(i++).getSize()) {
                code.visitInsn(DUP);
                code.visitIntInsn(SIPUSH, i);
                code.visitVarInsn(parameters.get(i).getOpcode(ILOAD), slot);
                LambdaSite.convert(code, parameters.get(i), OBJECT);
                code.visitInsn(AASTORE);
            }
            code.visitFieldInsn(PUTFIELD, name, "captures", CAPTURES);
        }
        code.visitInsn(DUP);
        code.visitVarInsn(ILOAD, slot);
        code.visitFieldInsn(PUTFIELD, name, "number", "I");
        code.visitInsn(ARETURN);
        code.visitMaxs(0, 0);
    }

    private void dispatch(MethodVisitor code) {
        Label[] labels = Stream.generate(Label::new).limit(cases.size()).toArray(Label[]::new);
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, "number", "I");
        code.visitTableSwitchInsn(0, labels.length - 1, labels[0], labels);
        for (int number = 0; number < labels.length; number++) {
            code.visitLabel(labels[number]);
            for (int i = 0; i < cases.get(number).captures(); i++) {
                code.visitVarInsn(ALOAD, 0);
                code.visitFieldInsn(GETFIELD, name, "captures", CAPTURES);
                code.visitIntInsn(SIPUSH, i);
                code.visitInsn(AALOAD);
            }
            int slot = 1;
            for (Type argument : signature.getArgumentTypes()) {
                code.visitVarInsn(argument.getOpcode(ILOAD), slot);
                slot += argument.getSize();
            }
            cases.get(number).call().accept(code);
            code.visitInsn(signature.getReturnType().getOpcode(IRETURN));
        }
        code.visitMaxs(0, 0);
    }
}
