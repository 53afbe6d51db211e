package org.adjoint4j.optim.internal.state;

/**
 * The named values of a run, on their way to a file or back. A part states its fields once, as in {@code x =
 * fields.number("x", x)}: a {@link Snapshot} notes the value and returns it, and a {@link SavedFile} returns the saved one.
 */
public sealed interface Fields permits Snapshot, SavedFile {
    double number(String name, double value);

    long count(String name, long value);

    String text(String name, String value);

    /** Notes the array itself, with no copy, or fills it. */
    void vector(String name, double[] values);

    void vector(String name, float[] values);

    /** For a whole number from 0 to {@code most}. */
    int upTo(String name, int value, int most);

    default boolean flag(String name, boolean value) {
        return upTo(name, value ? 1 : 0, 1) == 1;
    }
}
