package org.adjoint4j.internal;

/** Argument checks that every module words alike. */
public final class Arguments {
    private Arguments() {}

    public static void requireSameLength(String firstName, double[] first, String secondName, double[] second) {
        if (first.length != second.length) {
            throw new IllegalArgumentException(
                    secondName + " has length " + second.length + ", but " + firstName + " has length " + first.length);
        }
    }
}
