package org.adjoint4j;

import java.io.IOException;
import java.nio.file.Path;

/**
 * How a function splits near a point: f = linear part + Σ elements. An element reads a few variables, and depends on
 * them only through its internal variables, which are linear combinations of them. So {@code g(u[i] - u[i - 1])} has
 * two variables and one internal variable. A function with no useful structure is one element.
 *
 * <p>A structure is immutable, and its {@code toString()} is a summary for people. The library makes structures; to
 * state one, use {@link ElementSum}.
 */
public interface Structure {
    /** Returns the number of elements, which is 0 for a linear function. */
    int elements();

    /** Returns the indices in x of an element's variables, in ascending order. */
    int[] variables(int element);

    /** Returns a row for each internal variable of an element, with its weights on {@link #variables}. */
    double[][] internalVariables(int element);

    /**
     * Saves a PNG picture of where the elements allow the Hessian to be nonzero. Beyond 1024 variables a pixel stands
     * for a block of entries.
     */
    void savePattern(Path file) throws IOException;
}
