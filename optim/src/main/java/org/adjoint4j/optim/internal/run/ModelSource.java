package org.adjoint4j.optim.internal.run;

import org.jspecify.annotations.Nullable;

/**
 * A way to evaluate f that also gives what one method builds its model from, such as the elements' gradients, or
 * residuals with their Jacobian. The run counts a call as one evaluation and keeps its reading with the {@link Point},
 * but never looks inside. The plain objective must be the same f, since the stopping tests still call that.
 */
public interface ModelSource {
    /** What one evaluation gave beside the gradient, in the user's variables. */
    interface Reading {
        double value();
    }

    /**
     * Evaluates f at {@code x}, and overwrites {@code gradient}.
     *
     * @param spare a reading that nothing needs any more, so that its arrays may be used again
     * @return null to give up. The run then calls the plain objective, here and from now on.
     */
    @Nullable
    Reading evaluate(double[] x, double[] gradient, @Nullable Reading spare);
}
