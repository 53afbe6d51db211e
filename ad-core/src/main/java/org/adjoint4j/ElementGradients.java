package org.adjoint4j;

/** Evaluates a function together with the gradient of each element, at one point after another, on one thread. */
public interface ElementGradients {
    /**
     * Evaluates the function once: returns its value at {@code x} and overwrites {@code gradient}.
     *
     * @throws TapeOverflowException if the function has more operations than may be recorded. Later calls then work, and
     *     take it as one element.
     */
    double evaluate(double[] x, double[] gradient);

    /** Returns the structure at the latest point. It is the same object as long as the function takes the same path. */
    Structure structure();

    /**
     * Returns the derivatives at the latest point of each element by its internal variables, one element after another.
     * They are written into {@code reusable} if it has just the right length, and otherwise into a new array.
     */
    double[] toArray(double[] reusable);
}
