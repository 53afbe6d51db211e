package org.adjoint4j.internal;

/** Argument checks that every module words alike. */
public final class Arguments {
    private Arguments() {}

    public static void requireSameLength(String firstName, double[] first, String secondName, double[] second) {
        requireSameLength(firstName, first.length, secondName, second.length);
    }

    public static void requireSameLength(String firstName, int first, String secondName, int second) {
        if (first != second) {
            throw new IllegalArgumentException(
                    secondName + " has length " + second + ", but " + firstName + " has length " + first);
        }
    }

    public static void requireNotNegative(String name, long value) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + value);
        }
    }
}
