package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The access that ordinary lookups cannot give, used only where they fail: to run a constructor's statements on a
 * record, to see what a plain lambda calls, to notice a redefined class, and to reach a module that is not open.
 *
 * <p>It rests on {@code sun.reflect.ReflectionFactory} of the module {@code jdk.unsupported}, which needs no flag and
 * prints no warning. Where that is missing, the code that would need it is refused.
 */
public final class Privileged {
    private static final int TRUSTED_MODES = -1; // the JDK's own Lookup.TRUSTED
    private static final @Nullable Lookup LOOKUP = trustedLookup();

    private Privileged() {}

    public static boolean isAvailable() {
        return LOOKUP != null;
    }

    static Lookup lookup() {
        if (LOOKUP == null) {
            throw new Unsupported(
                    "it can be reached only through the module jdk.unsupported, which this runtime lacks",
                    "add that module to the runtime image");
        }
        return LOOKUP;
    }

    /** A handle that makes an object of the class without running a constructor. */
    public static MethodHandle allocator(Class<?> type) {
        try {
            Class<?> unsafe = Class.forName("jdk.internal.misc.Unsafe");
            Object instance = lookup().findStatic(unsafe, "getUnsafe", MethodType.methodType(unsafe))
                    .invoke();
            return lookup().findVirtual(unsafe, "allocateInstance", MethodType.methodType(Object.class, Class.class))
                    .bindTo(instance)
                    .bindTo(type);
        } catch (Unsupported | VirtualMachineError e) {
            throw e;
        } catch (Throwable e) {
            throw Unsupported.missing(e);
        }
    }

    /** The owner, name and descriptor of each method that the constant pool of a loaded class names. */
    static List<List<String>> methodsNamedBy(Class<?> type) {
        try {
            Class<?> pools = Class.forName("jdk.internal.reflect.ConstantPool");
            Object pool = lookup().findVirtual(Class.class, "getConstantPool", MethodType.methodType(pools))
                    .invoke(type);
            MethodHandle tagAt = lookup().unreflect(pools.getMethod("getTagAt", int.class));
            MethodHandle memberAt = lookup().unreflect(pools.getMethod("getMemberRefInfoAt", int.class));
            int size = (int) lookup().unreflect(pools.getMethod("getSize")).invoke(pool);
            List<List<String>> methods = new ArrayList<>();
            for (int index = 1; index < size; index++) {
                if (isMethod(tagAt, pool, index)) {
                    methods.add(List.of((String[]) memberAt.invoke(pool, index)));
                }
            }
            return methods;
        } catch (Unsupported | VirtualMachineError e) {
            throw e;
        } catch (Throwable e) {
            throw Unsupported.missing(e);
        }
    }

    private static boolean isMethod(MethodHandle tagAt, Object pool, int index) throws Throwable {
        try {
            return tagAt.invoke(pool, index).toString().endsWith("METHODREF");
        } catch (IllegalArgumentException unnamedTag) {
            return false;
        }
    }

    /** A constructor that makes an object of {@code type}, and runs only the given constructor on it. */
    static Constructor<?> constructorOn(Class<?> type, Constructor<?> run) throws ReflectiveOperationException {
        Class<?> factories = Class.forName("sun.reflect.ReflectionFactory");
        Object factory = factories.getMethod("getReflectionFactory").invoke(null);
        return (Constructor<?>) factories
                .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                .invoke(factory, type, run);
    }

    private static @Nullable Lookup trustedLookup() {
        try {
            Constructor<?> constructor = constructorOn(
                    Lookup.class, Lookup.class.getDeclaredConstructor(Class.class, Class.class, int.class));
            return (Lookup) constructor.newInstance(Object.class, null, TRUSTED_MODES);
        } catch (ReflectiveOperationException | RuntimeException unavailable) {
            return null;
        }
    }
}
