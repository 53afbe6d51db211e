package org.adjoint4j.bytecode.internal.check;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DRETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.T_DOUBLE;
import static org.objectweb.asm.Opcodes.T_FLOAT;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.adjoint4j.ScalarFunction;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link ScalarFunction} that calls a marked method, for the generator to read. Its variables come from x, its
 * other arguments from fields that are never set, and its value from every number that the method hands back.
 *
 * <p>The code is only read, so it may ignore the rules of access.
 */
final class Probe {
    /** The source file that the probe claims, by which its lines are told from the user's. */
    static final String FILE = "<probe>";

    private static final int X = 1; // the local of the probe's parameter
    private static final int FIRST_ARGUMENT = 2; // each of the marked method's arguments then has two locals

    private final String name;
    private final Method method;
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final MethodVisitor code;

    private Probe(String name, Method method) {
        this.name = name;
        this.method = method;
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, name, null, "java/lang/Object", new String[] {
            Type.getInternalName(ScalarFunction.class)
        });
        writer.visitSource(FILE, null);
        code = writer.visitMethod(ACC_PUBLIC, "value", "([D)D", null, null);
    }

    static byte[] write(String binaryName, Method method, List<Integer> variables) {
        Probe probe = new Probe(binaryName.replace('.', '/'), method);
        probe.body(variables);
        return probe.writer.toByteArray();
    }

    private static boolean holdsNumbers(Class<?> type) {
        return type.isArray() ? holdsNumbers(type.componentType()) : type == double.class || type == float.class;
    }

    private void body(List<Integer> variables) {
        Class<?>[] types = method.getParameterTypes();
        Class<?> owner = method.getDeclaringClass();
        boolean isStatic = Modifier.isStatic(method.getModifiers());
        code.visitInsn(DCONST_0);
        if (!isStatic) {
            unknown("receiver", owner);
        }
        for (int i = 0; i < types.length; i++) {
            if (!variables.contains(i)) {
                unknown("argument" + i, types[i]);
            } else if (types[i] == double[].class && i == variables.get(0)) {
                code.visitVarInsn(ALOAD, X);
            } else {
                variable(types[i], i);
            }
            local(ISTORE, types[i], i);
            local(ILOAD, types[i], i);
        }
        // Even a method that subclasses override is checked as it is written.
        int opcode = isStatic ? INVOKESTATIC : INVOKESPECIAL;
        String descriptor = Type.getMethodDescriptor(method);
        code.visitMethodInsn(opcode, Type.getInternalName(owner), method.getName(), descriptor, owner.isInterface());
        Class<?> result = method.getReturnType();
        if (result != void.class) {
            local(ISTORE, result, types.length);
            add(result, types.length);
        }
        for (int i = 0; !holdsNumbers(result) && i < types.length; i++) {
            if (types[i].isArray()) {
                add(types[i], i);
            }
        }
        code.visitInsn(DRETURN);
        code.visitMaxs(0, 0);
    }

    private void local(int opcode, Class<?> type, int number) {
        code.visitVarInsn(Type.getType(type).getOpcode(opcode), FIRST_ARGUMENT + 2 * number);
    }

    private void unknown(String field, Class<?> type) {
        writer.visitField(ACC_FINAL, field, Type.getDescriptor(type), null, null);
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, field, Type.getDescriptor(type));
    }

    /** Pushes an entry of x, in as many arrays as the type has dimensions. */
    private void variable(Class<?> type, int entry) {
        if (!type.isArray()) {
            code.visitVarInsn(ALOAD, X);
            code.visitLdcInsn(entry);
            code.visitInsn(DALOAD);
            if (type == float.class) {
                code.visitInsn(D2F);
            }
            return;
        }
        Class<?> element = type.componentType();
        code.visitVarInsn(ALOAD, X);
        code.visitInsn(ARRAYLENGTH); // a constant length would let the generator decide the method's branches
        if (element.isArray()) {
            code.visitTypeInsn(ANEWARRAY, Type.getInternalName(element));
        } else {
            code.visitIntInsn(NEWARRAY, element == double.class ? T_DOUBLE : T_FLOAT);
        }
        code.visitInsn(DUP);
        code.visitInsn(ICONST_0);
        variable(element, entry);
        code.visitInsn(Type.getType(element).getOpcode(IASTORE));
    }

    /** Adds to the sum on the stack the numbers in a local variable, or in the fields of its object. */
    private void add(Class<?> type, int number) {
        if (holdsNumbers(type)) {
            local(ILOAD, type, number);
            addElement(type);
            return;
        }
        for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && holdsNumbers(field.getType())) {
                local(ILOAD, type, number);
                code.visitFieldInsn(
                        GETFIELD, Type.getInternalName(type), field.getName(), Type.getDescriptor(field.getType()));
                addElement(field.getType());
            }
        }
    }

    private void addElement(Class<?> type) {
        if (type.isArray()) {
            code.visitVarInsn(ALOAD, X);
            code.visitInsn(ARRAYLENGTH); // stands for any index
            code.visitInsn(Type.getType(type.componentType()).getOpcode(IALOAD));
            addElement(type.componentType());
            return;
        }
        if (type == float.class) {
            code.visitInsn(F2D);
        }
        code.visitInsn(DADD);
    }
}
