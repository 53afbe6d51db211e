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
import static org.objectweb.asm.Opcodes.ATHROW;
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
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A class that stands for many lambdas, and so has all their interfaces. An object holds its lambda's number and captures. */
final class SharedLambdaClass {
    private static final String CAPTURES = "[Ljava/lang/Object;";

    private static final String WRONG_INTERFACE = "java/lang/ClassCastException";

    private record Case(int number, MethodInsnNode call, int captures) {}

    private record Signature(String name, Type type) {}

    final String name;
    private final Set<String> faces = new LinkedHashSet<>();
    private final Map<Signature, List<Case>> cases = new LinkedHashMap<>();
    private int count;

    /** Each factory takes the captures and then the number, and returns an interface. */
    private final Set<Type> factories = new LinkedHashSet<>();

    SharedLambdaClass(String name) {
        this.name = name;
    }

    /** Gives the host a bridge to the lambda's body, and returns what replaces the invokedynamic. */
    InsnList add(ClassNode host, InvokeDynamicInsnNode instruction) {
        LambdaSite site = new LambdaSite(instruction);
        Type face = Type.getReturnType(instruction.desc);
        faces.add(face.getInternalName());
        boolean inInterface = (host.access & ACC_INTERFACE) != 0;
        MethodNode bridge = site.bridge("linked$" + host.methods.size());
        bridge.access |= inInterface ? ACC_PUBLIC : 0;
        host.methods.add(bridge);
        Type[] parameters = Stream.concat(
                        site.captures().stream().map(type -> type.getSort() >= Type.ARRAY ? OBJECT : type),
                        Stream.of(Type.INT_TYPE))
                .toArray(Type[]::new);
        Type factory = Type.getMethodType(face, parameters);
        factories.add(factory);
        InsnList code = new InsnList();
        code.add(new IntInsnNode(SIPUSH, count));
        code.add(new MethodInsnNode(INVOKESTATIC, name, "of", factory.getDescriptor()));
        MethodInsnNode call = new MethodInsnNode(INVOKESTATIC, host.name, bridge.name, bridge.desc, inInterface);
        cases.computeIfAbsent(new Signature(instruction.name, (Type) instruction.bsmArgs[0]), none -> new ArrayList<>())
                .add(new Case(count++, call, site.captures().size()));
        return code;
    }

    byte[] toBytes() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(
                V17, ACC_FINAL | ACC_SYNTHETIC, name, null, OBJECT.getInternalName(), faces.toArray(String[]::new));
        writer.visitField(ACC_PRIVATE, "number", "I", null, null);
        writer.visitField(ACC_PRIVATE, "captures", CAPTURES, null, null);
        MethodVisitor constructor = writer.visitMethod(ACC_PRIVATE, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, OBJECT.getInternalName(), "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        for (Type factory : factories) {
            make(
                    writer.visitMethod(ACC_STATIC, "of", factory.getDescriptor(), null, null),
                    List.of(factory.getArgumentTypes()));
        }
        cases.forEach((method, its) -> dispatch(
                writer.visitMethod(ACC_PUBLIC, method.name(), method.type().getDescriptor(), null, null),
                method.type(),
                its));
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

    /** A call through another interface than the lambda's own throws. */
    private void dispatch(MethodVisitor code, Type signature, List<Case> cases) {
        Label stranger = new Label();
        Label[] labels = Stream.generate(Label::new).limit(cases.size()).toArray(Label[]::new);
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, "number", "I");
        code.visitLookupSwitchInsn(
                stranger, cases.stream().mapToInt(Case::number).toArray(), labels);
        code.visitLabel(stranger);
        code.visitTypeInsn(NEW, WRONG_INTERFACE);
        code.visitInsn(DUP);
        code.visitMethodInsn(INVOKESPECIAL, WRONG_INTERFACE, "<init>", "()V", false);
        code.visitInsn(ATHROW);
        for (int k = 0; k < labels.length; k++) {
            code.visitLabel(labels[k]);
            for (int i = 0; i < cases.get(k).captures(); i++) {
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
            cases.get(k).call().accept(code);
            code.visitInsn(signature.getReturnType().getOpcode(IRETURN));
        }
        code.visitMaxs(0, 0);
    }
}
