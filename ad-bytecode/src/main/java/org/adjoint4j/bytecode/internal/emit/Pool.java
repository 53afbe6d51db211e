package org.adjoint4j.bytecode.internal.emit;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The objects that a generated class refers to. They are static finals, so that the JIT takes them as constants. */
final class Pool {
    /** The source line for each line number. Number 0 stands for none. */
    final List<Location> lines = new ArrayList<>(List.of(Location.NONE));

    final List<Object> objects = new ArrayList<>();
    final String className;

    /** A class file keeps a line number in two bytes. */
    private static final int MAX_LINE = 0xFFFF;

    private final IdentityHashMap<Object, Integer> positions = new IdentityHashMap<>();
    private final Map<Object, MethodHandle> handles = new HashMap<>();
    private final Map<Location, Integer> lineNumbers = new HashMap<>();

    Pool(String className) {
        this.className = className;
    }

    void push(MethodVisitor code, Object object) {
        int position = positions.computeIfAbsent(object, unseen -> objects.size());
        if (position == objects.size()) {
            objects.add(object);
        }
        code.visitFieldInsn(Opcodes.GETSTATIC, className, "c" + position, Type.getDescriptor(typeOf(object)));
    }

    /** The handle for a key, adapted to the erased types of generated code. */
    MethodHandle handle(Object key, Supplier<MethodHandle> finder) {
        return handles.computeIfAbsent(key, unseen -> {
            MethodHandle exact = finder.get();
            List<Class<?>> params = new ArrayList<>(exact.type().parameterList());
            params.replaceAll(Types::erase);
            return MethodHandles.explicitCastArguments(
                    exact, MethodType.methodType(Types.erase(exact.type().returnType()), params));
        });
    }

    int lineOf(Location location) {
        return lineNumbers.computeIfAbsent(location, unseen -> {
            if (lines.size() > MAX_LINE) {
                return 0;
            }
            lines.add(location);
            return lines.size() - 1;
        });
    }

    /** Declares the fields, and fills them from the array that the class's loader supplies. */
    void declare(ClassWriter writer) {
        MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        code.visitLdcInsn(Type.getObjectType(className));
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, "java/lang/Class", "getClassLoader", "()Ljava/lang/ClassLoader;", false);
        code.visitTypeInsn(Opcodes.CHECKCAST, "java/util/function/Supplier");
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, "java/util/function/Supplier", "get", "()Ljava/lang/Object;", true);
        code.visitTypeInsn(Opcodes.CHECKCAST, "[Ljava/lang/Object;");
        for (int i = 0; i < objects.size(); i++) {
            Type type = Type.getType(typeOf(objects.get(i)));
            writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "c" + i, type.getDescriptor(), null, null);
            code.visitInsn(Opcodes.DUP);
            code.visitIntInsn(Opcodes.SIPUSH, i);
            code.visitInsn(Opcodes.AALOAD);
            code.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
            code.visitFieldInsn(Opcodes.PUTSTATIC, className, "c" + i, type.getDescriptor());
        }
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private static Class<?> typeOf(Object object) {
        return object instanceof MethodHandle
                ? MethodHandle.class
                : object instanceof Class ? Class.class : Object.class;
    }
}
