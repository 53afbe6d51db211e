package org.adjoint4j;

import java.io.Serializable;
import org.adjoint4j.internal.BinomialSchedule;

/** Time loops whose derivative needs the memory of a few states, however many steps they take. */
public final class Checkpoint {
    /**
     * One step of a time loop. It may be run several times for one index, so it must write nothing but the state. It
     * may read what it captures, also values that depend on the inputs.
     *
     * <p>It is {@link Serializable} for the same reason as {@link ScalarFunction}: nothing is serialized.
     */
    @FunctionalInterface
    public interface Step extends Serializable {
        /** Turns the state before step {@code index} into the state after it. */
        void advance(int index, double[] state);
    }

    private Checkpoint() {}

    /**
     * Runs steps 0 to {@code steps - 1} on {@code state}.
     *
     * <p>Called directly, this is a plain loop. A generated adjoint keeps at most {@code snapshots} copies of the state,
     * the initial one included, and repeats steps from them by the binomial schedule of Griewank (1992). No step is
     * repeated more than r times if {@code steps} ≤ C({@code snapshots} + r, r).
     *
     * @throws IllegalArgumentException if {@code steps} is negative or {@code snapshots} is less than 1
     */
    public static void loop(int steps, int snapshots, double[] state, Step step) {
        BinomialSchedule.checkArguments(steps, snapshots);
        for (int index = 0; index < steps; index++) {
            step.advance(index, state);
        }
    }
}
