package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A method of the runtime package. One that is not static is called on the evaluation's frame.
 *
 * @param pure whether equal arguments give the same result, so that a call may be moved, merged or dropped
 */
public record Helper(Method method, boolean pure) {
    public static Helper pure(Class<?> owner, String name) {
        return new Helper(find(owner, name), true);
    }

    public static Helper effect(Class<?> owner, String name) {
        return new Helper(find(owner, name), false);
    }

    private static Method find(Class<?> owner, String name) {
        return Arrays.stream(owner.getDeclaredMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public String toString() {
        return method.getName();
    }

    // Written out, since a record's own methods are slow to link in a cold JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Helper that && Objects.equals(method, that.method) && pure == that.pure;
    }

    @Override
    public int hashCode() {
        return Objects.hash(method, pure);
    }
}
