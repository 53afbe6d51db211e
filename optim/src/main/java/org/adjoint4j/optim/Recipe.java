package org.adjoint4j.optim;

import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;

/** The side of a {@link Solver} that the driver uses and users do not see. */
abstract non-sealed class Recipe implements Solver {
    /** Puts the parts together, with fresh state for one run. */
    abstract Method start(Run run);

    boolean takesBounds() {
        return false;
    }

    /** Refuses a number of variables that is too large for the method. */
    void checkSize(int size) {}
}
