package org.adjoint4j.bytecode.internal.runtime;

import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tells what an instruction would throw, or null, so that a catch around it can be ordinary control flow. */
public final class Probes {
    private Probes() {}

    public static @Nullable Object nonNull(@Nullable Object object) {
        return object == null ? new NullPointerException() : null;
    }

    public static @Nullable Object index(@Nullable Object array, int index) {
        if (array == null) {
            return new NullPointerException();
        }
        int length = Array.getLength(array);
        return index >= 0 && index < length
                ? null
                : new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
    }

    public static @Nullable Object element(@Nullable Object array, int index, @Nullable Object value) {
        Object failure = index(array, index);
        if (failure != null || array == null || value == null) {
            return failure;
        }
        Class<?> element = array.getClass().componentType();
        return element.isInstance(value)
                ? null
                : new ArrayStoreException(value.getClass().getName());
    }

    public static @Nullable Object copy(
            @Nullable Object source, int from, @Nullable Object target, int to, int length) {
        try {
            System.arraycopy(source, 0, target, 0, 0);
            boolean negative = from < 0 || to < 0 || length < 0;
            if (negative || length > Array.getLength(source) - from || length > Array.getLength(target) - to) {
                System.arraycopy(source, from, target, to, length); // throws before it copies anything
            }
            return null;
        } catch (RuntimeException e) {
            return e;
        }
    }

    public static @Nullable Object divisor(long divisor) {
        return divisor == 0 ? new ArithmeticException("/ by zero") : null;
    }

    public static @Nullable Object cast(@Nullable Object object, Class<?> type) {
        return object == null || type.isInstance(object)
                ? null
                : new ClassCastException(object.getClass() + " cannot be cast to " + type);
    }

    public static @Nullable Object length(@Nullable Object found, int length) {
        return found == null && length < 0 ? new NegativeArraySizeException(Integer.toString(length)) : found;
    }

    public static boolean hasClass(@Nullable Object object, Class<?> type) {
        return object != null && object.getClass() == type;
    }

    /** Which way a switch goes. The table holds its labels in order, and the way for each. */
    public static int caseOf(int key, int[][] table, int otherwise) {
        int found = Arrays.binarySearch(table[0], key);
        return found < 0 ? otherwise : table[1][found];
    }
}
