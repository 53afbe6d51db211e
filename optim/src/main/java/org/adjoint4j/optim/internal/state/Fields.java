package org.adjoint4j.optim.internal.state;

import java.util.function.IntUnaryOperator;

/**
 * The named values of a run, on their way to a file or back. A part states its fields once, as in {@code x =
 * fields.number("x", x)}: a {@link Snapshot} notes the value and returns it, and a {@link SavedFile} returns the saved one.
 */
public sealed interface Fields permits Snapshot, SavedFile {
    /** Returns whether a field can be exchanged: always for saving, and for resuming if it was saved. */
    default boolean has(String name) {
        return true;
    }

    /** The same for a vector, which must also be of this length. */
    default boolean has(String name, int length) {
        return true;
    }

    double number(String name, double value);

    long count(String name, long value);

    String text(String name, String value);

    /** Notes the array itself, with no copy, or fills it. */
    void vector(String name, double[] values);

    void vector(String name, float[] values);

    /**
     * For {@code count} vectors that follow each other in one field. It notes and returns the given ones, or returns the
     * last {@code kept} of the saved ones in new arrays.
     */
    double[][] rows(String name, double[][] rows, int count, int kept, IntUnaryOperator lengths);

    /** For a whole number from 0 to {@code most}. */
    int upTo(String name, int value, int most);

    default boolean flag(String name, boolean value) {
        return upTo(name, value ? 1 : 0, 1) == 1;
    }
}
