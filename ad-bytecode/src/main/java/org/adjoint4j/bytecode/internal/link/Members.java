package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;

/** Resolves names to classes, fields and methods as the JVM does (JVMS 5.4.3 and 5.4.6). */
public final class Members {
    /** The boxes whose one field is followed like a field of the user's. */
    public static final List<Class<?>> BOXES = List.of(Double.class, Float.class, Long.class, Integer.class);

    private Members() {}

    public static boolean isJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return type.getModule().isNamed() && (loader == null || loader == ClassLoader.getPlatformClassLoader());
    }

    /** Whether this is one of the checks that Kotlin puts in most methods, which can only throw. */
    public static boolean isKotlinCheck(Class<?> owner, String method) {
        return owner.getName().equals("kotlin.jvm.internal.Intrinsics") && method.matches("(check|throw).*");
    }

    public static Class<?> type(String internalName, Class<?> from) {
        try {
            return Class.forName(internalName.replace('/', '.'), false, from.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            throw Unsupported.missing(e);
        }
    }

    public static MethodType methodType(String descriptor, Class<?> from) {
        try {
            return MethodType.fromMethodDescriptorString(descriptor, from.getClassLoader());
        } catch (TypeNotPresentException | LinkageError e) {
            throw Unsupported.missing(e);
        }
    }

    /** The callee of a method handle constant. */
    public static Callee callee(Handle handle, Class<?> caller) {
        Callee.Kind kind = switch (handle.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Callee.Kind.STATIC;
            case Opcodes.H_INVOKESPECIAL -> Callee.Kind.SPECIAL;
            case Opcodes.H_NEWINVOKESPECIAL -> Callee.Kind.NEW;
            default -> Callee.Kind.VIRTUAL;
        };
        return Callee.of(
                kind, type(handle.getOwner(), caller), handle.getName(), methodType(handle.getDesc(), caller), caller);
    }

    public static Field field(Class<?> owner, String name) {
        try {
            Field field = findField(owner, name);
            if (field == null) {
                throw new NoSuchFieldError(owner.getName() + "." + name);
            }
            return field;
        } catch (LinkageError e) {
            throw Unsupported.missing(e);
        }
    }

    private static @Nullable Field findField(Class<?> owner, String name) {
        for (Field field : owner.getDeclaredFields()) {
            if (field.getName().equals(name)) {
                return field;
            }
        }
        for (Class<?> face : owner.getInterfaces()) {
            Field field = findField(face, name);
            if (field != null) {
                return field;
            }
        }
        return owner.getSuperclass() == null ? null : findField(owner.getSuperclass(), name);
    }

    /** The method or constructor that a call names, before any dispatch. */
    public static Executable resolve(Callee callee) {
        try {
            return callee.name().equals("<init>")
                    ? callee.owner().getDeclaredConstructor(callee.type().parameterArray())
                    : find(callee.owner(), callee, null);
        } catch (NoSuchMethodException | LinkageError e) {
            throw Unsupported.missing(e);
        }
    }

    /** Whether every receiver runs the same method. */
    public static boolean isStaticallyBound(Callee callee) {
        return callee.kind() != Callee.Kind.VIRTUAL
                || Modifier.isFinal(callee.owner().getModifiers())
                || (resolve(callee).getModifiers() & (Modifier.FINAL | Modifier.PRIVATE)) != 0;
    }

    /** The method that a virtual call runs on an object of the given class. */
    public static Method select(Callee callee, Class<?> receiver) {
        try {
            Method named = (Method) resolve(callee);
            return Modifier.isPrivate(named.getModifiers()) ? named : find(receiver, callee, named);
        } catch (NoSuchMethodException | LinkageError e) {
            throw Unsupported.missing(e);
        }
    }

    private static Method find(Class<?> start, Callee callee, @Nullable Executable overridden)
            throws NoSuchMethodException {
        for (Class<?> type = start; type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (matches(method, callee) && (overridden == null || canOverride(method, overridden))) {
                    return method;
                }
            }
        }
        Method inherited = null;
        for (Method method : start.getMethods()) { // holds only the most specific ones of interfaces
            if (matches(method, callee) && (inherited == null || method.isDefault())) {
                inherited = method;
            }
        }
        return inherited != null
                ? inherited
                : Object.class.getMethod(callee.name(), callee.type().parameterArray());
    }

    private static boolean matches(Method method, Callee callee) {
        return method.getName().equals(callee.name())
                && method.getReturnType() == callee.type().returnType()
                && Arrays.equals(method.getParameterTypes(), callee.type().parameterArray());
    }

    private static boolean canOverride(Method method, Executable overridden) {
        String home = overridden.getDeclaringClass().getPackageName();
        boolean visible = (overridden.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                || method.getDeclaringClass().getPackageName().equals(home);
        return visible && (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0;
    }
}
