package org.adjoint4j.internal.structure;

/** An engine that can report the operations of its function. */
public interface Tracer {
    /** Evaluates the function once, tells the recorder of each operation and of the result, and returns the value. */
    double run(double[] x, Recorder recorder);

    /** Whether names may be hashes, and a run may be repeated at one point without the user seeing it. */
    boolean isRepeatable();
}
