package org.adjoint4j;

/** Calls that tell the differentiation of ordinary Java what to do. Called plainly, they change no value. */
public final class Ad {
    private Ad() {}

    /** Returns {@code value}, held fixed: no derivative passes through this call. */
    public static double constant(double value) {
        return value;
    }

    /** Returns a copy of {@code values}, held fixed: no derivative passes through this call. */
    public static double[] constant(double[] values) {
        return values.clone();
    }
}
