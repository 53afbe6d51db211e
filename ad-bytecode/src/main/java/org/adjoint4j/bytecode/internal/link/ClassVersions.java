package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Notices that a class has been given new code while it stays loaded, as jshell and a debugger's hot swap do. */
public final class ClassVersions {
    public static final ClassVersions NONE = new ClassVersions(new Class<?>[0], new int[0]);

    private static final @Nullable MethodHandle REDEFINITIONS = redefinitionCounter();

    private final Class<?>[] types;
    private final int[] versions;

    private ClassVersions(Class<?>[] types, int[] versions) {
        this.types = types;
        this.versions = versions;
    }

    /** The present versions of those of the classes that are not the JDK's. */
    static ClassVersions of(Collection<Class<?>> read) {
        Class<?>[] types = read.stream().filter(type -> !Members.isJdk(type)).toArray(Class<?>[]::new);
        int[] versions = new int[types.length];
        Arrays.setAll(versions, i -> versionOf(types[i]));
        return new ClassVersions(types, versions);
    }

    public boolean areCurrent() {
        for (int i = 0; i < types.length; i++) {
            if (versionOf(types[i]) != versions[i]) {
                return false;
            }
        }
        return true;
    }

    private static int versionOf(Class<?> type) {
        try {
            return REDEFINITIONS == null ? 0 : (int) REDEFINITIONS.invokeExact(type);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw Unsupported.missing(e);
        }
    }

    /** The JVM counts redefinitions in this field, to clear its own caches of reflection. */
    private static @Nullable MethodHandle redefinitionCounter() {
        try {
            return Privileged.isAvailable()
                    ? Privileged.lookup().findGetter(Class.class, "classRedefinedCount", int.class)
                    : null;
        } catch (ReflectiveOperationException anotherJvm) {
            return null;
        }
    }
}
