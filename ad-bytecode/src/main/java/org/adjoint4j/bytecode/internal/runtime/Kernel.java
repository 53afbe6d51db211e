package org.adjoint4j.bytecode.internal.runtime;

/** What a generated class implements. */
public interface Kernel {
    /** Evaluates the function at {@code x}. Derivatives go in and out through the shadow of x and the frame. */
    double run(Frame frame, Object function, double[] x, double[] shadow);
}
