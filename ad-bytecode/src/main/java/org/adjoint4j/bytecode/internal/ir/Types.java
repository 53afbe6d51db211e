package org.adjoint4j.bytecode.internal.ir;

import java.util.List;

/**
 * The IR's types: int, long, float, double, arrays, and Object.
 *
 * <p>Every class is erased to Object, because generated code lives in a loader of its own and may not name a class
 * that is not public.
 */
public final class Types {
    /** The type of the null constant. */
    public static final Class<?> NULL = Void.class;

    /** In the order of NEWARRAY's operand. */
    public static final List<Class<?>> NEW_ELEMENTS = List.of(
            boolean.class, char.class, float.class, double.class, byte.class, short.class, int.class, long.class);

    private Types() {}

    public static Class<?> erase(Class<?> type) {
        if (type.isArray()) {
            Class<?> element = type.componentType();
            return element.isPrimitive() ? type : erase(element).arrayType();
        }
        if (!type.isPrimitive()) {
            return Object.class;
        }
        return isFloating(type) || type == long.class || type == void.class ? type : int.class;
    }

    /** The most precise type that holds values of both. */
    public static Class<?> join(Class<?> a, Class<?> b) {
        if (a == b || b == NULL) {
            return a;
        }
        if (a == NULL) {
            return b;
        }
        return Object[].class.isAssignableFrom(a) && Object[].class.isAssignableFrom(b) ? Object[].class : Object.class;
    }

    public static boolean isFloating(Class<?> type) {
        return type == double.class || type == float.class;
    }

    /** Whether this is an array of a primitive type, with any number of dimensions. Erasure keeps these exact. */
    public static boolean isPrimitiveArray(Class<?> type) {
        return type.isArray() && (type.componentType().isPrimitive() || isPrimitiveArray(type.componentType()));
    }

    /** The type of a reference's shadow. An array of references has an array of their shadows. */
    public static Class<?> shadowOf(Class<?> type) {
        return !type.isArray() ? Object.class : type.componentType().isPrimitive() ? double[].class : Object[].class;
    }
}
