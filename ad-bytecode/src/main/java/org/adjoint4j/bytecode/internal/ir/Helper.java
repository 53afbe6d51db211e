package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Method;
import java.util.Arrays;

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

    /** The only method of that name. */
    public static Method find(Class<?> owner, String name) {
        return Arrays.stream(owner.getDeclaredMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public String toString() {
        return method.getName();
    }
}
